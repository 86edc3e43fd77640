"""Value pairs and controlled vocabularies."""

from collections.abc import Iterator, Mapping

from msgspec.structs import replace

from solander.messages import _
from solander.site.documents import Key
from solander.site.lists import Choice, ValueList

from ..xml import Element
from .files import XmlFile, document_name, text_of, words
from .found import Found


def read_pairs(file: XmlFile, translations: Mapping[str, XmlFile], found: Found) -> None:
    labels = {language: _labels(other) for language, other in translations.items()}
    uses = [one for one in file.root.iter("input-type") if words(one.text) == "qualdrop_value"]
    of_qualifiers = {document_name(one.get("value-pairs-name")) for one in uses}
    for element in file.root.iter("value-pairs"):
        name = document_name(element.get("value-pairs-name"))
        choices: dict[str, Choice] = {}
        for pair in element.iter("pair"):
            value, label = text_of(pair, "stored-value"), text_of(pair, "displayed-value")
            # Without a value it is "N/A" or a dividing line; as a qualifier, the plain field.
            if not (value or (name in of_qualifiers and label[:1].isalnum())):
                continue
            others = {language: known.get((name, value)) for language, known in labels.items()}
            choice = _translated(Choice(value, label or value), others)
            if choices.setdefault(value, choice).label != choice.label:
                message = _("The list “%(name)s” stores “%(value)s” twice.", name=name, value=value)
                found.report.warn(file.at(pair), f"{message} {_('The first label is used.')}")
        found.add("list", name, ValueList(tuple(choices.values())), file.at(element))


def _labels(file: XmlFile) -> dict[tuple[str, str], str]:
    return {
        (document_name(element.get("value-pairs-name")), text_of(pair, "stored-value")): text_of(
            pair, "displayed-value"
        )
        for element in file.root.iter("value-pairs")
        for pair in reversed(element.findall("pair"))
    }


def _translated(choice: Choice, labels: Mapping[str, str | None]) -> Choice:
    differing = {code: text for code, text in labels.items() if text and text != choice.label}
    return replace(choice, translations=differing)


def read_vocabulary(file: XmlFile, translations: Mapping[str, XmlFile], found: Found) -> str:
    """Returns its name: the file's, unless other value pairs have that."""
    labels = {
        language: {
            words(node.get("id")): words(node.get("label")) for node in other.root.iter("node")
        }
        for language, other in translations.items()
    }
    choices = tuple(
        _translated(choice, {language: known.get(choice.id) for language, known in labels.items()})
        for choice in _below(file.root, None, set(), file, found)
    )
    name = document_name(file.stem)
    pairs = found.documents.get(Key("list", name))
    if pairs and {one.label for one in pairs.choices} != {one.label for one in choices}:
        message = _("A value list is called “%(name)s” too.", name=name)
        name += "-vocabulary"
        found.report.warn(file.name, f"{message} {_('This becomes “%(name)s”.', name=name)}")
    found.documents[Key("list", name)] = ValueList(choices)
    return name


def _below(
    node: Element, above: Choice | None, ids: set[str], file: XmlFile, found: Found
) -> Iterator[Choice]:
    """The root only names the vocabulary, and is no part of a value."""
    for child in node.findall("isComposedBy/node"):
        given = words(child.get("id"))
        label = words(child.get("label")) or given
        if not label:
            found.report.tolerate(file.at(child), _("This has no name."), _("It is left out."))
            continue
        value = f"{above.value}::{label}" if above else label
        key = given or value
        if key in ids:
            message = _("“%(name)s” is defined twice.", name=key)
            key = f"{key}-{len(ids)}"
            found.report.warn(
                file.at(child), f"{message} {_('This becomes “%(name)s”.', name=key)}"
            )
        ids.add(key)
        choice = Choice(value, label, key, above.id if above else "", text_of(child, "hasNote"))
        yield choice
        yield from _below(child, choice, ids, file, found)
