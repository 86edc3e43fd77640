"""The XML of DSpace's structure-builder: communities and collections."""

from collections.abc import Iterable, Iterator

from lxml import etree

from solander.content.validation import clean_text, is_handle
from solander.errors import Report
from solander.messages import _
from solander.store.records import ENTITY_FIELD, TITLE_FIELD, as_uuid
from solander.store.tree import COLLECTION, COMMUNITY, INTRODUCTION_FIELD, SUMMARY_FIELD, Node

from .incoming import IncomingPlace
from .values import gathered, value_of
from .xml import Element, attribute, local_name, text_in

ROOTS = ("import_structure", "imported_structure")  # what it reads, and what it writes back

PROCESS_FIELD = "cris.submission.definition"

_FIELDS = {
    "name": TITLE_FIELD,
    "description": SUMMARY_FIELD,
    "intro": INTRODUCTION_FIELD,
    "copyright": "dc.rights",
    "sidebar": "dc.description.tableofcontents",
    "license": "dc.rights.license",
    "provenance": "dc.provenance",
    "entity-type": ENTITY_FIELD,
    "submission-type": PROCESS_FIELD,
}


def read_structure(root: Element, source: str, report: Report) -> list[IncomingPlace]:
    """Parents first."""
    return list(_below(root, None, source, report))


def _below(
    element: Element, parent: IncomingPlace | None, source: str, report: Report
) -> Iterator[IncomingPlace]:
    for child in element:
        kind, where = local_name(child).lower(), f"{source} line {child.sourceline}"
        if kind not in (COMMUNITY, COLLECTION):
            if (parent is None or kind not in _FIELDS) and text_in(child):
                message = _("The element “%(name)s” is not read.", name=local_name(child))
                report.tolerate(where, message, _("It is left out."))
        elif (parent.kind == COLLECTION) if parent else (kind == COLLECTION):
            report.error(where, _("Only a community can hold this."))
        elif place := _place(child, kind, where, report):
            place.parent = parent or ""
            yield place
            yield from _below(child, place, source, report)


def _place(element: Element, kind: str, where: str, report: Report) -> IncomingPlace | None:
    metadata = gathered(
        (_FIELDS[name], value_of(text_in(child), attribute(child, "language")))
        for child in element
        if (name := local_name(child).lower()) in _FIELDS
    )
    key = attribute(element, "identifier")
    if TITLE_FIELD not in metadata:
        report.error(where, _("Give it a name."))
    elif key and not (is_handle(key) or as_uuid(key)):
        report.error(where, _("“%(text)s” is not a handle like 123456789/7.", text=key))
    else:
        uuid = as_uuid(attribute(element, "uuid")) or as_uuid(key) or ""
        return IncomingPlace(where, kind, metadata, uuid, key if is_handle(key) else "")
    return None


def write_structure(nodes: Iterable[Node]) -> str:
    """Parents come first. DSpace passes over the attributes `uuid` and `language`."""
    elements = {"": (root := etree.Element(ROOTS[0]))}
    for node in nodes:
        parent = elements[node.parent or ""]
        element = etree.SubElement(parent, node.kind, identifier=node.handle, uuid=node.uuid)
        elements[node.uuid] = element
        for name, field in _FIELDS.items():
            for value in node.metadata.get(field, ()):
                tagged = {"language": value.language} if value.language else {}
                etree.SubElement(element, name, tagged).text = clean_text(value.text)
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True).decode()
