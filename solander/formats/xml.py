"""The one way in which XML from outside is parsed."""

import re
from collections.abc import Callable
from typing import IO

from lxml import etree

from solander.content.validation import clean_text
from solander.errors import Report, invalid
from solander.messages import _

from .limits import MOST_XML_MEGABYTES, read_at_most, require_at_most
from .text import decode_text

Element = etree._Element

_BLANK_START = re.compile(rb"(?:\xef\xbb\xbf|\s)+(?=<)")
_PROLOGUE = re.compile(
    rb"(?:\s|\xef\xbb\xbf|\xff\xfe|\xfe\xff|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*(?:\[.*?\]\s*)?>)*+"
    rb"<(?:[\w.-]+:)?([\w.-]+)[\s/>]",
    re.DOTALL,
)
_DECLARATION = re.compile(r"\A[\s\ufeff]*<\?xml\s.*?\?>", re.DOTALL)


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
    """Blank lines before the declaration and DOS's mark of the end are passed over."""
    require_at_most(len(data), MOST_XML_MEGABYTES, where)
    blank = found[0] if (found := _BLANK_START.match(data)) else b""
    try:
        return etree.fromstring(data[len(blank) :].removesuffix(b"\x1a"), xml_parser())
    except etree.XMLSyntaxError as error:
        message = _("This XML cannot be read: %(cause)s.", cause=error.msg)
        line = (error.lineno or 1) + blank.count(b"\n")
        raise invalid(f"{where} line {line}", message) from error


def load_xml(opener: Callable[[], IO[bytes]], where: str, encoding: str | None = None) -> Element:
    """`encoding` goes before the one that the file declares."""
    data = read_at_most(opener, MOST_XML_MEGABYTES, where)
    if encoding:
        text = decode_text(data, where, Report(), encoding)
        data = _DECLARATION.sub("", text).encode()
    return parse_xml(data, where)


def root_name(head: bytes) -> str:
    """In lower case and without a prefix, by the first bytes. Empty if they are not XML."""
    found = _PROLOGUE.match(head.replace(b"\0", b""))  # the zeros of UTF-16
    return found[1].decode().lower() if found else ""


def local_name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def children(element: Element, name: str) -> list[Element]:
    """In any namespace and letter case."""
    return [child for child in element if local_name(child).lower() == name.lower()]


def text_in(element: Element) -> str:
    return clean_text("".join(map(str, element.itertext())))


def child_text(element: Element, name: str) -> str:
    return next(map(text_in, children(element, name)), "")


def attribute(element: Element, name: str) -> str:
    """Trimmed, and in any namespace and letter case."""
    named = (v for k, v in element.items() if str(k).rpartition("}")[2].lower() == name.lower())
    return clean_text(str(next(named, "")))
