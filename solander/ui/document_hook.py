"""The hook through which every page passes before it is written."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, TypeVar

from markupsafe import escape

from solander.access import Gate, Viewer
from solander.registry.hooks import Hook
from solander.registry.names import owners
from solander.store.tree import Node

from .document import Document, Meta, Options
from .language import Language, html_tag
from .page import Link, Menu

T = TypeVar("T")

MENUS = ("top", "user", "side", "footer")

PAGE = Hook("page", ("gate", "document"), "Add to, change or remove any part of a page.")


def through_listeners(gate: Gate, document: Document) -> Document:
    """Each works on a copy, which is dropped whole if it raises or leaves rubbish."""
    for listener, wanted, owner in PAGE.listeners.values():
        try:
            given = {"gate": gate, "document": (copy := _checked_copy(document))}
            listener(**{name: given[name] for name in wanted})
            document = _checked_copy(copy)
        except Exception as error:
            owners.note_fault(owner, "@hook('page')", error)
    return document


def _checked_copy(document: Document) -> Document:
    """It shares nothing that can change, be it with cached menus or with a listener's own."""
    meta, options = _of(Meta, document.meta), _of(Options, document.options)
    if unknown := _of(dict, options.menus).keys() - MENUS:
        raise ValueError(f"There is no menu {unknown.pop()!r}. There are: {', '.join(MENUS)}.")
    language = _of(Language, meta.language)
    if not (html_tag(language.code) and html_tag(language.interface)):
        raise ValueError(f"{language!r} names no language.")
    menus = {name: _menus(options.menus.get(name, ())) for name in MENUS}
    return Document(
        replace(
            meta,
            title=_text(meta.title),
            viewer=_of(Viewer, meta.viewer),
            place=None if meta.place is None else _of(Node, meta.place),
            crumbs=_links(meta.crumbs),
            path=_text(meta.path),
            head=escape(_text(meta.head)),
        ),
        _text(document.body),
        Options(menus, escape(_text(options.search)), _text(options.actions_label)),
        is_fragment=document.is_fragment,
    )


def _menus(menus: Iterable[object]) -> list[Menu]:
    return [
        replace(menu, label=_text(menu.label), lang=_text(menu.lang), links=links, _drawn={})
        for menu in (_of(Menu, one) for one in menus)
        if (links := _links(menu.links))
    ]


def _links(links: Iterable[object]) -> list[Link]:
    return [
        replace(
            link,
            **{name: _text(getattr(link, name)) for name in ("label", "url", "icon", "lang")},
            children=_links(link.children),
        )
        for link in (_of(Link, one) for one in links)
    ]


def _text(text: Any) -> Any:
    _of(str, text).encode()  # half a surrogate pair could not be sent
    return text


def _of(kind: type[T], value: object) -> T:
    if not isinstance(value, kind):
        raise TypeError(f"{value!r:.200} is not a {kind.__name__}.")
    return value
