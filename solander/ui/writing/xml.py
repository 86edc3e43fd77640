"""A page as XML of its three parts. static/schemas/page.rng describes it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from lxml import etree
from markupsafe import Markup

from .. import urls
from ..document import Document
from ..language import html_tag
from ..page import Link, Menu
from ..themes.look import Look
from .html import XML_LANG, Element, parse, parse_page, xml_name, xml_text

PAGE = "urn:solander:page"
XHTML = "http://www.w3.org/1999/xhtml"
SCHEMA_URL = "/schemas/page.rng"

_FOREIGN = {"svg": "http://www.w3.org/2000/svg", "math": "http://www.w3.org/1998/Math/MathML"}
_SPOKEN = frozenset({"alt", "title", "placeholder", "aria-label"})
_SVG_NAMES = {name.lower(): name for name in ("viewBox", "preserveAspectRatio")}


@dataclass(frozen=True)
class Surroundings:
    """What the frame would write around the document."""

    look: Look
    frame: str  # the frame itself, for its <head> and the attributes of its <body>
    messages: Markup  # above the body
    controls: Mapping[str, Markup]  # forms and the like, by name


def as_tree(document: Document, around: Surroundings) -> Element:
    language = document.meta.language
    root = etree.Element(f"{{{PAGE}}}page", nsmap={None: PAGE})  # type: ignore[dict-item,unused-ignore]
    root.attrib.update({"version": "1", XML_LANG: language.tag, "dir": language.direction})
    meta, body, options = (_add(root, name) for name in ("meta", "body", "options"))
    _add_html(body, parse(around.messages + document.body))
    _add_meta(meta, document, around, _languages_in(body, language.tag))
    _add_options(options, document, around)
    return root


def as_xml(document: Document, around: Surroundings) -> str:
    root = as_tree(document, around)
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<?xml-model href="{SCHEMA_URL}" schematypens="http://relaxng.org/ns/structure/1.0"?>\n'
        f"{etree.tostring(root, encoding='unicode')}\n"
    )


def _add(parent: Element, name: str, /, **attributes: str) -> Element:
    given = {key: xml_text(str(value)) for key, value in attributes.items() if value}
    return etree.SubElement(parent, f"{{{PAGE}}}{name}", given)


def _add_text(parent: Element, name: str, text: str, language: str = "") -> None:
    element = _add(parent, name)
    element.text = xml_text(text.striptags() if isinstance(text, Markup) else text)
    element.set(XML_LANG, xml_text(language) or _page_language(parent))


def _page_language(element: Element) -> str:
    return element.getroottree().getroot().get(XML_LANG, "")


def _languages_in(body: Element, usual: str) -> dict[str, str]:
    """A title is plain text. Its language is the one that the body gives to the same words."""
    marked = (one for one in body.iter() if one.get(XML_LANG, usual) != usual)
    return {" ".join("".join(one.itertext()).split()): one.get(XML_LANG, "") for one in marked}


def _add_meta(
    parent: Element, document: Document, around: Surroundings, languages: Mapping[str, str]
) -> None:
    meta, look = document.meta, around.look
    _add_text(parent, "title", meta.title, languages.get(" ".join(meta.title.split()), ""))
    _add(parent, "language", code=meta.language.tag, dir=meta.language.direction)
    _add(parent, "address", href=meta.path)
    _add_text(_add(parent, "site", logo=look.logo), "name", look.title)
    viewer = _add(parent, "viewer", **{"signed-in": str(meta.viewer.signed_in).lower()})
    if meta.viewer.signed_in:
        _add_text(viewer, "name", meta.viewer.name)
    if node := meta.place:
        place = _add(parent, "place", kind=node.kind, uuid=node.uuid, href=urls.node(node))
        _add_text(place, "name", node.name, html_tag(node.value().language) or "")
    _add_links(_add(parent, "crumbs"), meta.crumbs, "")
    frame = parse_page(around.frame)
    head = _add(parent, "head")
    for source in frame.iterfind("head"):
        _add_html(head, source)
    scripts = _add(parent, "body-attributes")
    for name, value in (pair for body in frame.iterfind("body") for pair in body.items()):
        _add_text(scripts, "attribute", value)
        scripts[-1].set("name", xml_name(name))


def _add_options(parent: Element, document: Document, around: Surroundings) -> None:
    options, path = document.options, document.meta.path
    shown = (place for place in options.menus if place != "user" or document.meta.viewer.signed_in)
    placed = [(place, menu) for place in shown for menu in options.menus[place]]
    own = next((m for at, m in placed if at == "side" and m.label == options.actions_label), None)
    if own and options.actions_label:
        _add_menu(_add(parent, "actions"), own, path)
    for place, menu in placed:
        if menu is not own or not options.actions_label:
            _add_menu(_add(parent, "menu", place=place), menu, path)
    for name, markup in around.controls.items():
        if markup.strip():
            _add_html(_add(parent, "control", name=name), parse(markup))


def _add_menu(parent: Element, menu: Menu, path: str) -> None:
    _add_text(parent, "label", menu.label, menu.lang)
    _add_links(parent, menu.links, path)


def _add_links(parent: Element, links: Iterable[Link], path: str) -> None:
    for link in links:
        current = "true" if path and link.url == path else ""
        element = _add(parent, "link", href=link.url, icon=link.icon, current=current)
        _add_text(element, "label", link.label, link.lang)
        _add_links(element, link.children, path)


def _add_html(parent: Element, source: Element) -> None:
    """What `source` holds, as XHTML. Each element with text says its language."""
    parent.set(XML_LANG, language := _page_language(parent))
    parent.text = xml_text(source.text or "")
    waiting = [(source, parent, XHTML, language)]
    while waiting:
        source, parent, namespace, language = waiting.pop()
        for child in source.iterchildren("*"):
            space, own = _FOREIGN.get(str(child.tag), namespace), child.get("lang", language)
            waiting.append((child, _copy(child, parent, space, own), space, own))


def _copy(source: Element, parent: Element, namespace: str, language: str) -> Element:
    attributes = {
        xml_name(_SVG_NAMES.get(key, key)): xml_text(value)
        for key, value in source.items()
        if not key.startswith("xmlns")
    }
    texts = (source.text, *(child.tail for child in source))
    if any(text and text.strip(" \t\r\n") for text in texts) or not _SPOKEN.isdisjoint(attributes):
        attributes[XML_LANG] = xml_text(language)
    elif "lang" in attributes:
        attributes[XML_LANG] = attributes["lang"]
    name = f"{{{namespace}}}{xml_name(str(source.tag))}"
    element = etree.SubElement(parent, name, attributes, nsmap={None: namespace})  # type: ignore[dict-item,unused-ignore]
    element.text, element.tail = (text and xml_text(text) for text in (source.text, source.tail))
    return element
