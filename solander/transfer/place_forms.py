"""One place's deposit documents as if they were a whole site's, which is all that XML can say."""

from typing import Any

from msgspec.structs import replace

from solander.errors import Report
from solander.formats.submission.processes import merged_mapping
from solander.messages import _
from solander.site import Site
from solander.site.deposit.mappings import SITE_MAPPING, is_for_handle, node_of
from solander.site.deposit.shelf import DEPOSIT_KINDS, MAPPING, Shelf, name_and_place, own_key
from solander.site.deposit.types import DepositMapping
from solander.site.documents import Documents, Key

from .forms import without_leftovers


def seen_from(shelf: Shelf, mapping: DepositMapping) -> Site:
    """The place's copies stand for the shared documents, and nothing of another place is left."""
    site = shelf.site
    keys = (Key(kind, name) for kind in DEPOSIT_KINDS for name in site.names(kind))
    documents: dict[Key, Any] = {k: None for k in keys if name_and_place(k)[1] or is_for_handle(k)}
    for kind in DEPOSIT_KINDS:
        for name in shelf.names(kind):
            if (key := shelf.key(kind, name)).name != name:
                documents[Key(kind, name)] = site.document(key)
    return site.with_documents(documents | {SITE_MAPPING: mapping})


def own_mapping(site: Site, place: str) -> DepositMapping:
    return site.document(own_key("mapping", MAPPING, place)) or DepositMapping()


def whole_mapping(shelf: Shelf) -> DepositMapping:
    """With all that the place inherits, but for the stages of review."""
    return DepositMapping(
        process=shelf.process_name(),
        form=shelf.form_name(),
        forms_by_type={kind: one.value for kind, one in shelf.chain.forms_by_type().items()},
        entity=shelf.mapped("entity") or "",
        ask_type=shelf.mapped("ask_type"),
        types=shelf.mapped("types") or "",
    )


def as_copies(shelf: Shelf, view: Site, read: Documents, report: Report) -> dict[Key, Any]:
    """What was read into the `view`, as the place's own, unless it applies there already."""
    site, place = shelf.site, shelf.place
    inside = {place, *(node.uuid for node in site.tree.below(place))}
    plain = {k: one for k, one in read.items() if k.kind != "mapping" and not name_and_place(k)[1]}
    dropped = without_leftovers(view, plain).keys() - plain.keys()
    copies: dict[Key, Any] = {own_key(*key, place): None for key in dropped}
    copies |= {own_key(*key, place): one for key, one in plain.items() if one != view.document(key)}
    # The default comes first, so that what is said of one place overrides it.
    for key in sorted(read.keys() - plain.keys(), key=lambda key: (key != SITE_MAPPING, key)):
        node = site.tree.nodes[place] if key == SITE_MAPPING else node_of(site, key)
        if node is None or node.uuid not in inside:
            message = _("This is for a place outside the one that you design for.")
            report.tolerate(f"{key.kind} {key.name}", message, _("It is left out."))
        elif key.kind == "mapping":
            own = own_key("mapping", MAPPING, node.uuid)
            old = copies.get(own) or own_mapping(site, node.uuid)
            copies[own] = _mapping(old, read[key], whole=not is_for_handle(key))
        else:
            copies[key] = read[key]
    return {key: one for key, one in copies.items() if one != site.document(key)}


def _mapping(old: DepositMapping, new: DepositMapping, *, whole: bool) -> DepositMapping:
    """The stages of review stay as they are."""
    return replace(new if whole else merged_mapping(old, new), review=old.review, imported={})
