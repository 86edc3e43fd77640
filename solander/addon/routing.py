"""Routes of an add-on's own, routes in place of ours, and what a route needs."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from flask import Blueprint, Response, abort, current_app, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from solander.access import Gate
from solander.access.freshness import always_redraw
from solander.access.limits import costly
from solander.registry import Registry
from solander.registry.hooks import Hook
from solander.ui.page import Page
from solander.ui.scene import Scene

__all__ = [
    "Blueprint",
    "Response",
    "abort",
    "add_blueprint",
    "always_redraw",
    "costly",
    "current_gate",
    "flash",
    "is_partial",
    "page_of",
    "redirect",
    "render_page",
    "replace_route",
    "request",
    "scene_of",
    "url_for",
]

View = Callable[..., ResponseReturnValue]
AnyView = TypeVar("AnyView", bound=View)

PAGE_HEAD = Hook("page_head", ("gate", "parts"), "Add markup to the <head> of a whole page.")
PAGE_FOOT = Hook("page_foot", ("gate", "parts"), "Add markup to the footer of a whole page.")
AFTER_REQUEST = Hook("after_request", ("gate", "response"), "Read or change an answer.")

blueprints: Registry[Blueprint] = Registry("blueprint")
replaced_routes: Registry[View] = Registry("replaced route")


def add_blueprint(blueprint: Blueprint) -> Blueprint:
    if not isinstance(blueprint, Blueprint):
        raise TypeError(f"add_blueprint needs a Blueprint, not {blueprint!r}.")
    if blueprint.name in blueprints:
        raise ValueError(f"The blueprint {blueprint.name!r} exists. Choose another name.")
    return blueprints.add(blueprint.name, blueprint)


def replace_route(endpoint: str) -> Callable[[AnyView], AnyView]:
    """The function is given the view that it replaces, then the arguments from the URL."""

    def register(view: AnyView) -> AnyView:
        replaced_routes.add(endpoint, view, replace=True)
        return view

    return register


@dataclass(frozen=True)
class Shell:
    """What `routes/` lends to add-ons. This package may not import it."""

    gate: Callable[[], Gate]
    is_partial: Callable[[], bool]
    scene_of: Callable[[str], Scene]
    page_of: Callable[[Scene, str], Page]
    render_page: Callable[..., str]


def _shell() -> Shell:
    shell: Shell = current_app.extensions["solander.shell"]
    return shell


def current_gate() -> Gate:
    """Has the `viewer` and the `site`, and gives items as that viewer may see them."""
    return _shell().gate()


def is_partial() -> bool:
    """Does htmx want a fragment?"""
    return _shell().is_partial()


def scene_of(uuid: str) -> Scene:
    """Ends the request with 404 if the viewer may not read the item."""
    return _shell().scene_of(uuid)


def page_of(scene: Scene, title: str = "") -> Page:
    """The breadcrumbs and the menu of an item's page or, with a `title`, of one below it."""
    return _shell().page_of(scene, title)


def render_page(template: str, page: Page, /, **context: object) -> str:
    """For a template that extends shell/base.html."""
    return _shell().render_page(template, page, **context)
