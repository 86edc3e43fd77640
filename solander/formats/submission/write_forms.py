"""Writes forms, value pairs and vocabularies, in one language at a time."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lxml import etree

from solander.content.validation import UNSTORABLE
from solander.messages import _
from solander.site.deposit.types import Input, Text
from solander.site.lists import Choice, ValueList

from ..xml import Element
from .fields import WIDGETS, usable_name, widget_for

SIGNATURE = "<!-- Exported from Solander -->"

_INPUT_TYPES = {widget: theirs for theirs, widget in reversed(WIDGETS.items())} | {
    "code": "textarea",
    "checkboxes": "list",
    "two-list": "list",
    "searchable-select": "dropdown",
}
_NEED_CHOICES = ("dropdown", "list", "qualdrop_value")


class Placed(NamedTuple):
    name: str
    input: Input  # which names its lists as the XML does


Rows = Sequence[Sequence[Placed]]


def add(parent: Element, tag: str, text: str = "", **attributes: str) -> Element:
    """An underscore in the name of an attribute is a hyphen. Empty attributes are left out."""
    given = {k.replace("_", "-"): UNSTORABLE.sub("", v) for k, v in attributes.items() if v}
    element = etree.SubElement(parent, tag, given)
    element.text = UNSTORABLE.sub("", text) or None
    return element


def add_if(parent: Element, tag: str, text: str, **attributes: str) -> None:
    if text:
        add(parent, tag, text, **attributes)


def in_language(text: Text, language: str = "") -> str:
    if isinstance(text, str):
        return text
    return text.get(language) or text.get("", next(iter(text.values()), ""))


def serialised(root: Element, dtd: str = "") -> bytes:
    doctype = f'<!DOCTYPE {root.tag!s} SYSTEM "{dtd}">\n' if dtd else ""
    body = etree.tostring(root, encoding=str, pretty_print=True)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{SIGNATURE}\n{doctype}{body}'.encode()


def forms_xml(forms: dict[str, Rows], lists: dict[str, ValueList], language: str) -> Element:
    root = etree.Element("input-forms")
    definitions, terms = add(root, "form-definitions"), {}
    for name, rows in forms.items():
        form = add(definitions, "form", name=name)
        for row in rows:
            holder = add(form, "row")
            for _name, one in row:
                terms[one.choices] = one.metadata.partition(".")[2].replace(".", "_")
                write = _relation if _is_relation(one) else _field
                write(holder, one, language)
    pairs = add(root, "form-value-pairs")
    for name, value_list in lists.items():
        holder = add(pairs, "value-pairs", value_pairs_name=name, dc_term=terms.get(name) or name)
        for choice in value_list.choices or [Choice("", "")]:  # the DTD wants one
            pair = add(holder, "pair")
            add(pair, "displayed-value", choice.translations.get(language) or choice.label)
            add(pair, "stored-value", choice.value)
    return root


def _is_relation(one: Input) -> bool:
    return one.widget == "link" and "relationship-type" in one.imported


def _name_parts(parent: Element, one: Input) -> None:
    given = one.imported.get("metadata", "")
    metadata = given if usable_name(given) == one.metadata else one.metadata
    schema, element, qualifier = [*metadata.split(".", 2), "", ""][:3]
    add(parent, "dc-schema", schema)
    add(parent, "dc-element", element)
    add_if(parent, "dc-qualifier", qualifier)


def _input_type(one: Input) -> str:
    """The imported one, unless the widget has been changed or it needs what is not written."""
    kept = one.imported.get("input-type", "")
    widget = "text" if one.widget == "vocabulary" else one.widget
    if kept and kept != "complex" and widget_for(kept, one.repeatable) == widget:
        return kept
    input_type = _INPUT_TYPES.get(widget, "onebox")
    return "onebox" if input_type in _NEED_CHOICES and not one.choices else input_type


def _field(row: Element, one: Input, language: str) -> None:
    field, input_type = add(row, "field"), _input_type(one)
    _name_parts(field, one)
    if one.language_list:
        add(field, "language", "true", value_pairs_name=one.language_list)
    several = one.repeatable or one.widget in ("checkboxes", "two-list")
    add(field, "repeatable", str(several).lower())
    add(field, "label", in_language(one.label, language))
    hiding = ["d-none"] if one.widget == "hidden" and "d-none" not in one.style.split() else []
    add_if(field, "style", " ".join([*one.style.split(), *hiding]))
    add_if(field, "type-bind", ",".join(one.types))
    add(field, "input-type", input_type, value_pairs_name=one.choices)
    add(field, "hint", in_language(one.hint, language))
    _rules(field, one, language)
    vocabulary = one.vocabulary or one.imported.get("vocabulary", "")
    add_if(field, "vocabulary", vocabulary, closed="true" if one.closed else "")
    _visibility(field, one)
    if one.scope != "both" and one.elsewhere == "read-only":
        add(field, "readonly", "true")


def _relation(row: Element, one: Input, language: str) -> None:
    field, kept = add(row, "relation-field"), one.imported
    add(field, "relationship-type", kept["relationship-type"])
    add(field, "search-configuration", kept.get("search-configuration", ""))
    add_if(field, "filter", kept.get("filter", ""))
    add(field, "repeatable", str(one.repeatable).lower())
    add_if(field, "name-variants", kept.get("name-variants", ""))
    add(field, "label", in_language(one.label, language))
    add_if(field, "type-bind", ",".join(one.types))
    add(field, "hint", in_language(one.hint, language))
    if one.metadata != f"relation.{kept['relationship-type']}":
        linked = add(field, "linked-metadata-field")
        _name_parts(linked, one)
        add(linked, "input-type", kept.get("input-type", "onebox"))
    add_if(field, "externalsources", kept.get("externalsources", ""))
    _rules(field, one, language)
    _visibility(field, one)


def _rules(field: Element, one: Input, language: str) -> None:
    if one.required:  # in XML, only a warning makes it so
        warning = in_language(one.warning, language).strip()
        add(field, "required", warning or _("This field is required."))
    patterns = (check.argument for check in one.checks if check.name == "pattern")
    add_if(field, "regex", next(patterns, ""))


def _visibility(field: Element, one: Input) -> None:
    add_if(field, "visibility", {"deposit": "submit", "review": "workflow"}.get(one.scope, ""))


def vocabulary_xml(name: str, value_list: ValueList, language: str) -> Element:
    root = etree.Element("node", id=name, label=name)
    nodes: dict[str, Element] = {}
    for choice in _parents_first(value_list.choices):
        parent = nodes.get(choice.parent, root)
        holder = parent.find("isComposedBy")
        holder = add(parent, "isComposedBy") if holder is None else holder
        label = choice.translations.get(language) or choice.label
        node = add(holder, "node", id=choice.id or choice.value, label=label)
        add_if(node, "hasNote", choice.note)
        if choice.id:
            nodes[choice.id] = node
    return root


def _parents_first(choices: Sequence[Choice]) -> Iterator[Choice]:
    """Entries whose parent is missing come last."""
    written = {""}
    while ready := [choice for choice in choices if choice.parent in written]:
        choices = [choice for choice in choices if choice.parent not in written]
        written |= {choice.id for choice in ready}
        yield from ready
    yield from choices
