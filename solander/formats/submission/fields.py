"""One <field> or <relation-field>, as an input."""

import re
from collections.abc import Callable, Mapping
from html import escape
from typing import Any

from msgspec.structs import replace

from solander.messages import _
from solander.site.deposit.types import Check, Input, Text
from solander.site.deposit.validators import validators
from solander.site.fields import is_field_name

from ..workbook import Mention
from ..xml import Element
from .files import XmlFile, attribute, document_name, html_of, is_true, text_of, words
from .found import Found

WIDGETS = {
    "onebox": "text",
    "twobox": "text",
    "textarea": "textarea",
    "name": "name",
    "date": "date",
    "number": "number",
    "series": "series",
    "dropdown": "select",
    "list": "radio",
    "qualdrop_value": "qualifier",
    "tag": "tags",
    "link": "address",
    "group": "group",
    "inline-group": "group",
}
RELATION_PARTS = (
    "relationship-type",
    "search-configuration",
    "filter",
    "name-variants",
    "externalsources",
)

_WITH_CHOICES = ("select", "radio", "checkboxes", "qualifier")
_RESEMBLANCES = {
    "name": "name",
    "date": "date",
    "year": "date",
    "markdown": "textarea",
    "area": "textarea",
}
_SCOPES = {
    "": "both",
    "all": "both",
    "workflow": "review",
    "submit": "deposit",
    "submission": "deposit",
}
_KNOWN = {
    *("dc-schema", "dc-element", "dc-qualifier", "language", "repeatable", "label", "style"),
    *("type-bind", "input-type", "hint", "required", "regex", "vocabulary", "visibility"),
    *("readonly", "default-value", "acl", "linked-metadata-field", *RELATION_PARTS),
}


def widget_for(input_type: str, repeatable: bool) -> str:
    alike = (widget for word, widget in _RESEMBLANCES.items() if word in input_type)
    widget = WIDGETS.get(input_type) or next(alike, "text")
    return "checkboxes" if widget == "radio" and repeatable else widget


def usable_name(metadata: str) -> str:
    """DSpace lets a field's name hold any sign, such as the # of META-SHARE."""
    return re.sub(r"[^\w.-]", "_", metadata, flags=re.ASCII)


def metadata_of(element: Element) -> str:
    return usable_name(_given_name(element))


def _given_name(element: Element) -> str:
    linked = element.find("linked-metadata-field")
    if element.tag == "relation-field" and linked is None:
        return f"relation.{text_of(element, 'relationship-type')}"
    holder = element if linked is None else linked
    schema = text_of(holder, "dc-schema") or "dc"
    qualified = text_of(holder, "input-type") != "qualdrop_value"
    qualifier = text_of(holder, "dc-qualifier") if qualified else ""
    return f"{schema}.{text_of(holder, 'dc-element')}" + (f".{qualifier}" if qualifier else "")


class FieldReader:
    def __init__(
        self, element: Element, twins: Mapping[str, Element], file: XmlFile, found: Found
    ) -> None:
        """`twins` are the same field in the translations, by language."""
        self.element, self.twins, self.found = element, twins, found
        self.where = file.at(element)
        self.kept: dict[str, str] = {}

    def read(self, vocabularies: Mapping[str, str]) -> Input | None:
        """`vocabularies` has the name of the list that each vocabulary file became."""
        element, metadata = self.element, metadata_of(self.element)
        if not is_field_name(metadata):
            message = _("“%(name)s” is not a field name like dc.title.", name=metadata)
            self._tolerate(message, _("It is left out."))
            return None
        if (given := _given_name(element)) != metadata:
            self.kept["metadata"] = given
            message = _("“%(name)s” is not a field name like dc.title.", name=given)
            self._tolerate(message, _("This becomes “%(name)s”.", name=metadata))
        types = tuple(filter(None, map(words, text_of(element, "type-bind").split(","))))
        bound_to = usable_name(attribute(element, "type-bind", "field"))
        one = Input(
            metadata,
            label=self._text(lambda field: text_of(field, "label")),
            hint=self._text(_hint),
            required=bool(text_of(element, "required")),
            repeatable=is_true(text_of(element, "repeatable")),
            default=text_of(element, "default-value"),
            types=types,
            type_field=bound_to if is_field_name(bound_to) else "dc.type",
            style=text_of(element, "style"),
            checks=self._checks(),
            language_list=self._languages(),
        )
        if one.required:
            one = replace(one, warning=self._text(lambda field: text_of(field, "required")))
        one = self._relation(one) if element.tag == "relation-field" else self._widget(one)
        one = self._limited(self._with_vocabulary(one, vocabularies))
        self._keep_unknown()
        self._mention(one)
        return replace(one, imported=self.kept)

    def _tolerate(self, message: str, remedy: str) -> None:
        self.found.report.tolerate(self.where, message, remedy)

    def _text(self, read: Callable[[Element], str]) -> Text:
        own = read(self.element)
        others = {
            code: text for code, twin in self.twins.items() if (text := read(twin)) not in ("", own)
        }
        return {"": own, **others} if others else own

    def _has_list(self, name: str, remedy: str) -> bool:
        known = self.found.get("list", name)
        if known is None:
            message = _("There is no value list or vocabulary “%(name)s”.", name=name)
            self._tolerate(message, remedy)
        elif not known.choices:
            self._tolerate(_("The value list “%(name)s” is empty.", name=name), remedy)
        return bool(known and known.choices)

    def _widget(self, one: Input) -> Input:
        given = text_of(self.element, "input-type").lower() or "onebox"
        choices = document_name(attribute(self.element, "input-type", "value-pairs-name"))
        widget = widget_for(given, one.repeatable)
        if given not in WIDGETS:
            widget = "select" if choices else widget
            remedy = _("It is kept, and drawn as the widget “%(name)s”.", name=widget)
            self._tolerate(_("The input type “%(name)s” is unknown.", name=given), remedy)
        if given not in WIDGETS or given in ("twobox", "inline-group"):
            self.kept["input-type"] = given
        for tag in self.element.findall("input-type"):
            self.kept |= {str(k): str(v) for k, v in tag.items() if k != "value-pairs-name"}
        if widget in _WITH_CHOICES and not self._has_list(choices, _("The field takes any text.")):
            self.kept |= {"input-type": given, "value-pairs-name": choices}
            widget = "text"
        if "d-none" in one.style.split():
            return replace(one, widget="hidden", required=False, warning="")
        return replace(one, widget=widget, choices=choices if widget in _WITH_CHOICES else "")

    def _relation(self, one: Input) -> Input:
        self.kept |= {tag: text for tag in RELATION_PARTS if (text := text_of(self.element, tag))}
        if linked := text_of(self.element, "linked-metadata-field/input-type"):
            self.kept["input-type"] = linked
        name = text_of(self.element, "relationship-type")
        self._tolerate(
            _("The relation-field “%(name)s” has no equivalent.", name=name),
            _("It is kept, as a link to an item in %(field)s.", field=one.metadata),
        )
        return replace(one, widget="link")

    def _with_vocabulary(self, one: Input, vocabularies: Mapping[str, str]) -> Input:
        given = text_of(self.element, "vocabulary")
        name = vocabularies.get(given) or document_name(given)
        if not given:
            return one
        if one.widget not in ("text", "tags", "textarea") or not self._has_list(
            name, _("The field takes any text.")
        ):
            self.kept["vocabulary"] = given
            return one
        closed = is_true(attribute(self.element, "vocabulary", "closed"))
        repeatable = one.repeatable or one.widget == "tags"
        return replace(
            one, widget="vocabulary", vocabulary=name, closed=closed, repeatable=repeatable
        )

    def _languages(self) -> str:
        if not is_true(text_of(self.element, "language")):
            return ""
        name = document_name(attribute(self.element, "language", "value-pairs-name"))
        name = name or "common_iso_languages"
        return name if self._has_list(name, _("No language is asked for.")) else ""

    def _checks(self) -> tuple[Check, ...]:
        pattern = given = (self.element.findtext("regex") or "").strip()
        if literal := re.fullmatch(r"/(.+)/([gimsuy]*)", given):
            flags = re.sub("[guy]", "", literal[2])
            pattern = f"(?{flags}){literal[1]}" if flags else literal[1]
        if pattern and validators["pattern"].problem_with(pattern):
            self.kept["regex"] = given
            message = _("The pattern “%(name)s” cannot be read.", name=given)
            self._tolerate(message, _("It is kept, but not checked."))
            return ()
        return (Check("pattern", pattern),) if pattern else ()

    def _limited(self, one: Input) -> Input:
        """Where a limit has no equivalent, the narrower one is taken."""
        visibility, locked = (
            text_of(self.element, tag).lower() for tag in ("visibility", "readonly")
        )
        parts: dict[str, Any] = {"scope": _SCOPES.get(visibility, "review")}
        if visibility not in _SCOPES:
            message = _("The visibility “%(name)s” is unknown.", name=visibility)
            self._tolerate(message, _("Only reviewers see the field."))
        elif parts["scope"] != "both":
            parts["elsewhere"] = "read-only" if is_true(locked) else "hidden"
        elif locked and locked in _SCOPES:  # DSpace-CRIS names where it is read-only
            parts = {
                "scope": "deposit" if locked == "workflow" else "review",
                "elsewhere": "read-only",
            }
        if locked == "all":
            parts |= {"required": False, "warning": ""}
            self._tolerate(
                _("Nobody can fill in this read-only field."),
                _("It is optional, and can be changed where it is not limited.")
                if parts["scope"] == "deposit"
                else _("It is optional, and reviewers can change it."),
            )
        if acl := text_of(self.element, "acl"):
            self.kept["acl"], parts["condition"] = acl, "admin"
            self._tolerate(
                _("The field has an acl, which has no equivalent."),
                _("It is kept, and only administrators see the field."),
            )
        return replace(one, **parts)

    def _keep_unknown(self) -> None:
        for tag in (str(child.tag) for child in self.element if child.tag not in _KNOWN):
            self.kept[tag] = text_of(self.element, tag)
            message = _("The element “%(name)s” is unknown.", name=tag)
            self._tolerate(message, _("It is kept, and has no effect."))

    def _mention(self, one: Input) -> None:
        names = [one.metadata, *([one.type_field] if one.types else [])]
        if one.widget == "qualifier":
            choices = self.found.get("list", one.choices).choices
            names += [f"{one.metadata}.{choice.value}" for choice in choices]
        self.found.mentions += [
            Mention(
                "link field" if one.widget == "link" and name == one.metadata else "field",
                name,
                self.where,
            )
            for name in names
            if is_field_name(name)
        ]


def _hint(field: Element) -> str:
    """CLARIN's `complex` stores its parts in one value, parted by semicolons: so they are named."""
    name = attribute(field, "input-type", "complex-definition-ref")
    definitions = field.getroottree().iter("definition") if name else ()
    parts = [part for one in definitions if one.get("name") == name for part in one]
    labels = "; ".join(words(part.get("label") or part.get("name")) for part in parts)
    return words(html_of(field, "hint") + (f" ({escape(labels, quote=False)})" if labels else ""))
