"""Choosing two records of one person, and which of them stays."""

import re
from contextlib import suppress

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from solander.access import VisibleItem
from solander.access.heirs import PERSON
from solander.content.bulk.merging import count_links, person
from solander.content.bulk.namesakes import likely_namesakes, people_called
from solander.content.bulk.operations import Merge
from solander.errors import NotFound, invalid
from solander.messages import N_, _
from solander.registry.hooks import hook
from solander.search.syntax import LONGEST_QUERY
from solander.store import identifiers
from solander.ui.page import ITEM_LINKS, Link
from solander.ui.scene import Scene

from ...item_page import page_of
from ...request import KeyConverter, gate
from ...shell import render_page
from .desk import URL, only_bulk_editors, to_preview

blueprint = Blueprint("bulk_merge", __name__, url_prefix=f"{URL}/merge")
blueprint.before_request(only_bulk_editors)

# What tells two people apart at a glance.
TELLING = {
    "person.affiliation.name": N_("Affiliation"),
    "person.jobTitle": N_("Job title"),
    "person.identifier.orcid": N_("ORCID iD"),
    "person.email": N_("Email address"),
}


@hook(ITEM_LINKS.name)
def _offer(scene: Scene, links: list[Link]) -> None:
    item = scene.item
    if item.entity == PERSON and scene.gate.viewer.admin and not item.withdrawn:
        links.append(Link(_("Merge a duplicate"), f"{URL}/merge/{item.uuid}", "link"))


@blueprint.get("/<key:uuid>")
def choose(uuid: str) -> str:
    item, typed = person(gate(), uuid), request.args.get("query", "").strip()[:LONGEST_QUERY]
    found = [(one, "") for one in _sought(item, typed)] if typed else likely_namesakes(gate(), item)
    page = page_of(Scene(gate(), item), _("Merge a duplicate"))
    context = {"item": item, "typed": typed, "found": found, "telling": TELLING}
    return render_page("admin/bulk/namesakes.html", page, **context)


def _sought(item: VisibleItem, typed: str) -> list[VisibleItem]:
    """An address or a handle also finds one that no search lists."""
    key = re.search(KeyConverter.regex, typed)
    uuid = key[0].lower() if key else identifiers.resolve("/".join(typed.split("/")[-2:]))
    if not uuid:
        return people_called(gate(), item, typed)
    with suppress(NotFound):
        return [person(gate(), uuid)] if uuid != item.uuid else []
    return []


@blueprint.route("/<key:uuid>/<other>", methods=["GET", "POST"])
def compare(uuid: str, other: str) -> ResponseReturnValue:
    if uuid == other:
        raise invalid("", _("Choose two different people."))
    both = [person(gate(), one) for one in (uuid, other)]
    if request.method == "POST":
        stays, goes = both if request.form.get("stays") != other else both[::-1]
        title = _("Merge “%(goes)s” into “%(stays)s”", goes=goes.title, stays=stays.title)
        return to_preview(Merge(stays.uuid, goes.uuid), title=title)
    linked = {one.uuid: count_links(gate(), one) for one in both}
    return render_page(
        "admin/bulk/merge.html",
        page_of(Scene(gate(), both[0]), _("Merge two people")),
        both=both,
        linked=linked,
        suggested=max(linked, key=linked.__getitem__),
        telling=TELLING,
    )
