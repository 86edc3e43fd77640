"""The one way in which XML from outside is parsed."""

from lxml import etree

from solander.errors import invalid
from solander.messages import _

Element = etree._Element


def xml_parser() -> etree.XMLParser:
    """It reads no DTD and no external entity. Without `huge_tree`, libxml2 bounds expansion."""
    return etree.XMLParser(
        resolve_entities="internal",
        load_dtd=False,
        no_network=True,
        huge_tree=False,
        remove_comments=True,
        remove_pis=True,
    )


def parse_xml(data: bytes, where: str) -> Element:
    try:
        return etree.fromstring(data, xml_parser())
    except etree.XMLSyntaxError as error:
        message = _("This XML cannot be read: %(cause)s.", cause=error.msg)
        raise invalid(f"{where} line {error.lineno}", message) from error


def local_name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]
