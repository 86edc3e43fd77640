"""HTML as a tree, and a tree as HTML."""

import re
from html import escape

from lxml import etree
from markupsafe import Markup

from solander.content.validation import UNSTORABLE

Element = etree._Element

XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"

_VOID = frozenset(
    [
        "area",
        "base",
        "br",
        "col",
        "embed",
        "hr",
        "img",
        "input",
        "link",
        "meta",
        "source",
        "track",
        "wbr",
    ]
)
_NOT_IN_NAME = re.compile(r"^[^A-Za-z_]|[^A-Za-z0-9_.-]")
_ENCODED = re.compile(r"_x([0-9A-F]{4})_")


def xml_text(text: str) -> str:
    return UNSTORABLE.sub(" ", text)


def xml_name(name: str) -> str:
    """HTML allows names that XML does not: hx-target:inherited is hx-target_x003A_inherited."""
    return _NOT_IN_NAME.sub(lambda sign: f"_x{min(ord(sign[0]), 0xFFFD):04X}_", name)


def parse_page(page: str) -> Element:
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, huge_tree=True)
    root = etree.fromstring(xml_text(page).encode(), parser)
    for element in list(root.iter(*_VOID)):  # libxml2 takes the newer ones for containers
        if element.text or len(element):
            _empty(element)
    return root


def _empty(element: Element) -> None:
    text, tail, children = element.text or "", element.tail or "", list(element)
    element.text, element.tail = None, text if children else text + tail
    for child in reversed(children):
        element.addnext(child)
    if children:
        children[-1].tail = (children[-1].tail or "") + tail


def parse(markup: str) -> Element:
    """A <body> that holds it."""
    body = parse_page(f"<!doctype html><html><body>{markup}").find("body")
    assert body is not None
    return body


def write(root: Element, *, inner: bool = False) -> Markup:
    """Without namespaces. lxml's own writer would keep those, and would re-encode addresses."""
    parts: list[str] = []
    languages = [""]
    for event, node in etree.iterwalk(root, ("start", "end", "comment", "pi")):
        name = _html_name(node.tag) if isinstance(node.tag, str) else ""
        tagged = not (inner and node is root)
        if event == "start":
            attributes = _attributes(node, languages[-1])
            languages.append(attributes.get("lang", languages[-1]))
            written = "".join(f' {key}="{escape(value)}"' for key, value in attributes.items())
            parts += [f"<{name}{written}>" if tagged else "", _text(node.text or "", name)]
            continue
        if event == "end":
            languages.pop()
            parts.append(f"</{name}>" if tagged and name not in _VOID else "")
        if node is not root:
            parts.append(escape(node.tail or "", quote=False))
    return Markup("".join(parts))


def _html_name(name: str) -> str:
    local = name.rpartition("}")[2] if name.startswith("{") else name
    return _ENCODED.sub(lambda code: chr(int(code[1], 16)), local) if "_x" in local else local


def _attributes(element: Element, inherited: str) -> dict[str, str]:
    found = {_html_name(key): value for key, value in element.items() if key != XML_LANG}
    if (language := element.get(XML_LANG, inherited)) != inherited:
        found.setdefault("lang", language)
    return found


def _text(text: str, inside: str) -> str:
    if inside in ("script", "style"):  # no entity is read there
        return text.replace("</", r"<\/").replace("<!--", r"\u003c!--")
    return escape(text, quote=False)
