"""Serves a page that a layout arranges, and each tab and box of it."""

from collections.abc import Callable

from flask import request

from solander.site.layout.types import Tab
from solander.ui.arrangement import Arrangement
from solander.ui.scene import Scene
from solander.ui.templates import render

from .request import is_partial
from .shell import hooked_fragment

Whole = Callable[[Arrangement, Tab | None], str]


def answer(scene: Scene, whole: Whole, tab: str = "", box: str = "") -> str:
    """htmx gets just the tab or the box. Others get the whole page, with that part open."""
    if box:
        arrangement = Arrangement(scene, box, request.args)
        frame, holder = arrangement.box(box)
        frame.opened = True
        if is_partial():
            return hooked_fragment(scene, frame.draw(), box)
        return whole(arrangement, arrangement.open(holder))
    # The page of a collection is its list, so ?page=2 is meant for that.
    arrangement = Arrangement(scene, None, request.args) if scene.is_place else Arrangement(scene)
    wanted = arrangement.tab(tab) if tab else None
    if wanted and is_partial():
        return hooked_fragment(scene, render("items/tab.html", arrangement=arrangement, tab=wanted))
    return whole(arrangement, arrangement.open(wanted))
