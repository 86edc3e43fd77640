"""The menus of a page."""

from flask import request

from solander.access import Gate
from solander.ui.navigation.administration import offered_to
from solander.ui.navigation.menus import menus_for
from solander.ui.page import AdminPage, Menu, Page


def menus_of(gate: Gate, page: Page, path: str) -> dict[str, list[Menu]]:
    """By the request's own path: `path` is where links lead back to, which a POST changes."""
    return menus_for(gate, page, request.path)


def offered_pages(gate: Gate) -> list[AdminPage]:
    return offered_to(gate.viewer)
