"""Who changed what in an item, and going back."""

from itertools import zip_longest

from flask import Blueprint, flash, redirect, request
from flask.typing import ResponseReturnValue

from solander.access.gate import Version
from solander.content.items import WouldReveal, restore_item
from solander.messages import _
from solander.ui import urls
from solander.ui.changes import changes
from solander.ui.listing import page_number

from .item_page import page_of, scene_to_edit
from .shell import render_page

blueprint = Blueprint("history", __name__, url_prefix="/items/<key:uuid>/history")

PAGE_SIZE = 20


@blueprint.get("")
def history(uuid: str) -> str:
    scene, page = scene_to_edit(uuid), page_number(request.args)
    last = scene.item.revision - (page - 1) * PAGE_SIZE
    versions = scene.gate.versions(scene.item, last - PAGE_SIZE, last)  # one more, to compare with
    entries = [
        (
            version,
            _note(version),
            changes(before.item, version.item, scene.labels, scene.site.tree) if before else [],
        )
        for version, before in zip_longest(versions[:PAGE_SIZE], versions[1:])
    ]
    context = {"scene": scene, "entries": entries, "number": page, "more": last > PAGE_SIZE}
    return render_page("items/history.html", page_of(scene, _("History")), **context)


@blueprint.post("/<int(max=1000000000):revision>/restore")
def restore(uuid: str, revision: int) -> ResponseReturnValue:
    scene, seen = scene_to_edit(uuid), request.form.get("seen", 0, int)
    try:
        changed = restore_item(
            scene.gate.viewer, uuid, revision, seen, reveal="reveal" in request.form
        )
    except WouldReveal as warning:
        page = page_of(scene, _("Restore revision %(number)d", number=revision))
        return render_page(
            "items/restore.html", page, scene=scene, seen=seen, reveals=warning.exposures
        ), 409
    if changed:
        flash(_("Revision %(number)d has been restored.", number=revision))
    else:
        flash(_("The metadata and files are already as they were in that revision."))
    return redirect(f"{urls.item(uuid)}/history", 303)


def _note(version: Version) -> str:
    action, _space, number = version.note.partition(" ")
    if action == "restored":
        return _("Restored revision %(number)s", number=number)
    if action == "imported":
        return _("Imported")
    if action == "undone":
        return _("Undid a batch")
    if action == "undeleted":
        return _("Restored an item from the bin")
    return _("Created") if version.item.revision == 1 else _("Edited")
