"""Stages the batch that takes another back. What was changed afterwards stays, and is listed."""

from collections.abc import Iterator

from msgspec.structs import replace

from solander.access import Viewer
from solander.access.sight import Sight
from solander.errors import Conflict, Report
from solander.messages import _
from solander.site import Site, current_site
from solander.site.differences import document_name
from solander.site.documents import decode, encode, shipped
from solander.site.merging import MERGED_KINDS, carried_over
from solander.store import items
from solander.store.batches import history
from solander.store.batches.tables import BatchPlan
from solander.store.batches.unveiling import UNDELETED
from solander.store.items import StoredItem
from solander.store.records import File, Record

from . import plans
from .applying import check_not_undone
from .setup import DocumentChange, PlaceChange, Setup, foreseen, own_body, read_setup
from .staging import Progress, Stager
from .traces import traced_setup
from .types import Summary

# What goes back together or not at all, by the column that a warning names.
_PARTS = {
    "collection": ("collection", "mapped"),
    "action": ("withdrawn",),
    "visibility": ("visibility", "readers"),
}


def begin_undo(viewer: Viewer, batch: str) -> BatchPlan:
    summary = plans.summary(plans.open_plan(viewer, batch))
    if summary.state != "applied":
        raise Conflict(_("This batch has not been applied, so there is nothing to undo."))
    check_not_undone(summary)
    return plans.begin(viewer, _("Undo of %(name)s", name=summary.title), undoes=batch)


def stage_undo(viewer: Viewer, plan: BatchPlan, progress: Progress | None = None) -> Summary:
    summary, report = plans.summary(plan), Report()
    first = plans.open_plan(viewer, summary.undoes)
    stager = Stager(viewer, plan, report, progress)
    done = read_setup(first.setup) if first.setup else traced_setup(first.uuid)
    setup = _reversed(done, current_site(), report)
    stager.foresee(foreseen(setup))
    for uuid, revision in history.touched(first.uuid):
        if not revision:
            _bring_back(stager, uuid)
        elif present := items.load(uuid):
            _take_back(stager, present, revision)
    for handle in history.binned_since(first.uuid):
        report.warn(handle, _stays())
    counts = stager.counts | ({"documents": len(setup.documents)} if setup.documents else {})
    return stager.finish(setup, replace(summary, counts=counts))


def _stays() -> str:
    return _("It was changed afterwards, and stays as it is.")


def _bring_back(stager: Stager, uuid: str) -> None:
    with stager.row(uuid):
        record, nodes = stager.binned(uuid), stager.site.tree.nodes
        if record and record.collection in nodes:
            mapped = tuple(one for one in record.mapped if one in nodes)
            stager.restore(uuid, uuid, replace(record, mapped=mapped))
        else:
            stager.keep()
            stager.report.warn(uuid, _("It cannot be put back where it was, and stays in the bin."))


def _take_back(stager: Stager, present: StoredItem, revision: int) -> None:
    where = present.handle
    with stager.row(where):
        sight = Sight(stager.viewer, stager.site, present.uuid, present.record)
        made, *earlier = items.earlier(present, revision - 1, revision)
        is_new = not earlier or made.note == UNDELETED
        edited = made.record != present.record
        if (edited and is_new) or (edited and (sight.tombstone or not sight.works_on_it)):
            stager.keep()
            stager.report.warn(where, _stays())
        elif is_new:
            stager.delete(where, present.uuid, present.revision)
        else:
            record, kept = _merged(
                stager.site, sight, earlier[0].record, made.record, present.record
            )
            for part in kept:
                stager.report.warn(f"{where}, {part}", _stays())
            stager.change(where, present.uuid, present.revision, record)


def _merged(
    site: Site, sight: Sight, old: Record, made: Record, now: Record
) -> tuple[Record, list[str]]:
    """`now`, with each part that is still as it was `made` put back. And the parts that stay."""
    metadata, kept = dict(now.metadata), []
    changed = [f for f in {**old.metadata, **made.metadata} if _differ(old, made, f)]
    # The members of a nested group would fall out of step if only some of them went back.
    for fields in dict.fromkeys(sight.layout.groups.get(field, (field,)) for field in changed):
        if not any(_differ(made, now, field) for field in fields):
            metadata |= {field: old.metadata.get(field, ()) for field in fields}
        else:
            seen = [field for field in fields if field in changed and field not in sight.withheld]
            kept += [field for field in seen if _differ(old, now, field)]
    in_order = {
        field: metadata[field] for field in {**old.metadata, **metadata} if field in metadata
    }
    files, kept_files = _merged_files(old.files, made.files, now.files)
    kept += [file.name for file in kept_files if sight.sees_file(file, now.files)]
    record = replace(now, metadata=in_order, files=files)
    for name, parts in _PARTS.items():
        was, became, stands = ({p: getattr(one, p) for p in parts} for one in (old, made, now))
        if was not in (became, stands):
            homeless = name == "collection" and old.collection not in site.tree.nodes
            if stands == became and not homeless:
                record = replace(record, **was)
            else:
                kept.append(name)
    mapped = tuple(one for one in record.mapped if one in site.tree.nodes)
    return replace(record, mapped=mapped), kept


def _differ(one: Record, other: Record, field: str) -> bool:
    return one.metadata.get(field, ()) != other.metadata.get(field, ())


def _merged_files(
    old: tuple[File, ...], made: tuple[File, ...], now: tuple[File, ...]
) -> tuple[tuple[File, ...], list[File]]:
    if made == now:
        return old, []
    was, became, stands = ({file.number: file for file in one} for one in (old, made, now))
    files, kept = [], []
    for number in {**stands, **was}:
        untouched = stands.get(number) == became.get(number)
        if file := (was if untouched else stands).get(number):
            files.append(file)
            if not untouched and was.get(number) not in (became.get(number), file):
                kept.append(file)
    return tuple(files), kept


def _reversed(done: Setup, site: Site, report: Report) -> Setup:
    places = []
    for change in reversed(done.places):
        node = change.after or change.before
        if node and site.tree.nodes.get(node.uuid) == change.after:
            places.append(PlaceChange(change.after, change.before))
        elif node and node.uuid in site.tree.nodes:
            report.warn(site.tree.nodes[node.uuid].name, _stays())
    return Setup(
        documents=list(_reversed_documents(done.documents, site, report)),
        places=places,
        groups=done.former_groups,
        former_groups=done.groups,
        note="undone",
    )


def _reversed_documents(
    changes: list[DocumentChange], site: Site, report: Report
) -> Iterator[DocumentChange]:
    """Restrictions follow their layouts, as they do when a release is undone."""
    for change in [one for one in changes if one.kind != "restrictions"] or changes:
        key, wanted = change.key, change.before
        present = own_body(site, key)
        if present != encode(decode(key, change.after)):
            if key.kind not in MERGED_KINDS:
                report.warn(document_name(site, key), _stays())
                continue
            sides = (decode(key, body) for body in (change.before, change.after))
            before, after = (shipped(key) if one is None else one for one in sides)
            wanted = encode(carried_over(key, after, site.document(key), before))
        if wanted != present:
            yield DocumentChange(key.kind, key.name, present, wanted)
