"""Writes a page with a theme's XSLT stylesheet, which reaches no file and no network."""

import logging
from contextvars import ContextVar
from functools import lru_cache
from pathlib import Path
from typing import Any

from lxml import etree
from markupsafe import Markup

from solander.formats.xml import local_name, parse_xml
from solander.messages import _

from ..document import Document
from ..themes.look import Look
from .html import Element, write
from .xml import PAGE, Surroundings, as_tree

XSL = "{http://www.w3.org/1999/XSL/Transform}"

log = logging.getLogger(__name__)
_look: ContextVar[Look] = ContextVar("look")


def transformed(path: Path, document: Document, around: Surroundings) -> Markup | None:
    """None, and a line in the log, if the stylesheet fails."""
    try:
        state = path.stat()
        if (stylesheet := _compiled(path, state.st_mtime_ns, state.st_size)) is None:
            return None
        _look.set(around.look)
        page = as_tree(document, around)
        return Markup("<!doctype html>\n") + write(_finished(stylesheet(page).getroot(), page))
    except Exception as error:
        log.error("%s failed on %s: %s", path, document.meta.path, error)
        return None


@lru_cache(maxsize=32)
def _compiled(path: Path, _changed: int, _size: int) -> etree.XSLT | None:
    try:
        root = parse_xml(path.read_bytes(), path.name)
        # These are read while it compiles, where lxml's access control does not reach.
        for other in root.iter(f"{XSL}include", f"{XSL}import"):
            raise ValueError(f"line {other.sourceline}: xsl:{local_name(other)} is not allowed.")
        functions: Any = {(PAGE, "text"): _text, (PAGE, "file"): _file}
        return etree.XSLT(
            root,
            extensions=functions,
            access_control=etree.XSLTAccessControl.DENY_ALL,
        )
    except Exception as error:
        log.error("%s cannot be used: %s", path, error)
        return None


def _text(_context: object, message: str) -> str:
    return _(str(message))


def _file(_context: object, name: str) -> str:
    return _look.get().file_url(str(name))


def _finished(html: Element | None, page: Element) -> Element:
    """With what our scripts and screen readers need, unless the stylesheet says otherwise."""
    body = None if html is None or local_name(html) != "html" else html.find("{*}body")
    if html is None or body is None:
        raise ValueError("The result is not an <html> with a <body>.")
    language = page.find(f"{{{PAGE}}}meta/{{{PAGE}}}language")
    assert language is not None
    html.set("lang", html.get("lang") or language.get("code", ""))
    html.set("dir", html.get("dir") or language.get("dir", ""))
    for one in page.iterfind(f"{{{PAGE}}}meta/{{{PAGE}}}body-attributes/*"):
        name = one.get("name", "")
        body.set(name, body.get(name, one.text or ""))
    return html
