"""The one commit of a batch, and what is checked before it."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress

from msgspec.structs import replace

from solander.access import Viewer, require
from solander.access.audit import CONTENT, audit
from solander.access.functions import DELETE
from solander.errors import Conflict, Fault, Forbidden, Invalid, NotFound, Report
from solander.messages import N_, _
from solander.site import Site, current_site
from solander.store import items
from solander.store.batches import rows
from solander.store.batches.rows import Staged
from solander.store.batches.tables import BatchPlan
from solander.store.batches.unveiling import unveil
from solander.store.database import in_bulk, now, writing
from solander.store.items import Signature
from solander.store.models import Batch

from ..items import allowed_change, allowed_new, editable
from . import plans
from .setup import Setup, foreseen, read_setup, viewer_in, write_after_items, write_before_items
from .staging import MOST_FAULTS, Progress, allowed_return, counts_of
from .types import Conflicts, Summary

_ATTEMPTS = 3

Step = Callable[[Viewer, Report], dict[str, int] | None]  # runs once the items are written


def write(
    viewer: Viewer, plan: BatchPlan, setup: Setup, *, batch: str | None, report: Report
) -> Setup:
    """Within a transaction. Without a `batch` to sign them with, the items are left out."""
    done = write_before_items(viewer, setup)
    if batch:
        prefix = current_site().setting("handle.prefix")
        unveil(
            plan.id,
            Signature(viewer.name, setup.note, batch),
            prefix,
            watched=plan.state == "applying",
        )
    undoing = bool(plans.summary(plan).undoes)
    report.warnings += write_after_items(viewer, setup, done, undoing=undoing).warnings
    return done


def apply(
    viewer: Viewer,
    plan: BatchPlan,
    *,
    leave_out: bool = False,
    progress: Progress | None = None,
    steps: Sequence[Step] = (),
) -> Summary:
    for _attempt in range(_ATTEMPTS):
        plan = plans.open_plan(viewer, plan.uuid)
        if plan.state != "applied":
            _judge_again(_author(viewer, plan), plan, progress)
        with in_bulk(), writing():
            plan = plans.open_plan(viewer, plan.uuid)
            if plan.state != "applied":
                author = _author(viewer, plan)
                if plans.rules_of(author) != plan.rules:
                    continue
                _commit(author, plan, leave_out, steps)
        rows.clear(plan.id)
        return plans.summary(plan)
    raise Conflict(_("The site's configuration keeps changing. Apply the batch again later."))


def check_ready(viewer: Viewer, plan: BatchPlan) -> None:
    """Its rows were judged for its author, so nobody else applies it."""
    if not plans.is_author(viewer, plan):
        raise Forbidden
    if plan.state not in ("ready", "applying"):
        raise Conflict(_("This batch is not ready to be applied."))


def _author(viewer: Viewer, plan: BatchPlan) -> Viewer:
    check_ready(viewer, plan)
    return viewer if viewer.system else plans.author_now(plan)


def _judge_again(viewer: Viewer, plan: BatchPlan, progress: Progress | None) -> None:
    """If the site or the author's rights have changed. It takes long, so editors are let in."""
    rules = plans.rules_of(viewer)
    if rules == plan.rules:
        return
    site = foreseen(read_setup(plan.setup))
    viewer = viewer_in(viewer, site)
    plans.update(plan, "ready", "applying", rules="", done=0)
    for page in rows.pages(plan.id):
        problems = {row.number: _problem(viewer, site, row) for row in page}
        with writing():
            plans.update(plan, "ready", "applying", done=page[-1].number)
            rows.note_problems(plan.id, problems)
        if progress:
            progress(len(page))
    plans.update(plan, "ready", "applying", rules=rules)


def _problem(viewer: Viewer, site: Site, row: Staged) -> str:
    try:
        if row.effect == "created":
            allowed_new(viewer, site, row.uuid, row.record)
        elif row.effect == "restored":
            allowed_return(viewer, site, row.uuid, row.record)
        elif (stored := items.load(row.uuid)) and stored.revision == row.revision:
            if row.effect == "deleted":
                require(viewer, DELETE, stored)
            else:
                sight = editable(viewer, site, stored)
                after = allowed_change(viewer, site, sight, stored, row.record, reveal=True)
                if after != row.record:  # it would change what they no longer see
                    raise Forbidden
    except (Invalid, Forbidden, NotFound) as error:
        return " ".join(str(error).splitlines())
    return ""


def conflicts(viewer: Viewer, plan: BatchPlan) -> list[Fault]:
    if plan.state == "ready" and plans.is_author(viewer, plan):
        with suppress(Conflict):  # of its configuration, which applying it names
            _judge_again(_author(viewer, plan), plan, None)
    found = rows.in_conflict(plan.id) if plan.state in ("ready", "applying") else []
    return _named(found)


def _named(found: list[tuple[int, str, str, str]]) -> list[Fault]:
    taken = _("Another item has taken its id or handle since the preview.")
    edited = _("Someone has changed or deleted this item since the preview.")
    return [
        Fault(place, problem or (taken if effect == "created" else edited))
        for _number, place, effect, problem in found[:MOST_FAULTS]
    ]


def _commit(viewer: Viewer, plan: BatchPlan, leave_out: bool, steps: Sequence[Step]) -> None:
    summary, setup, report = plans.summary(plan), read_setup(plan.setup), plans.report(plan)
    listed = len(report.warnings)
    if found := rows.in_conflict(plan.id):
        if not leave_out:
            raise Conflicts(_("Items have changed since the preview."), _named(found))
        rows.leave_out(plan.id, [number for number, *_rest in found])
        left = _("It is left out.")
        report.warnings += [Fault(one.where, f"{one.message} {left}") for one in _named(found)]
        summary = _without(summary, Counter(effect for _n, _place, effect, _problem in found))
    if summary.undoes:
        _note_undone(viewer, summary)
    action = N_("Undid a batch") if summary.undoes else N_("Imported")
    action = action if summary.undoes or setup.sources else N_("Applied a batch")
    audit(viewer, CONTENT, action, "", ", ".join(setup.sources) or summary.title)
    done = write(viewer, plan, setup, batch=plan.uuid, report=report)
    for step in steps:  # their warnings were in the preview
        step(viewer, faults := Report())
        faults.raise_errors()
    Batch.create(
        uuid=plan.uuid,
        sources="\n".join(setup.sources) or summary.title,
        digest=setup.digest,
        saved=now(),
        author=viewer.name,
    )
    warnings = summary.warnings + len(report.warnings) - listed
    plans.update(
        plan,
        "ready",
        "applying",
        state="applied",
        summary=plans.encoded(replace(summary, saved=now(), problem="", warnings=warnings)),
        setup=plans.encoded(done),
        faults=plans.encoded((report.warnings, [])),
        request="",
    )


def _without(summary: Summary, effects: Counter[str]) -> Summary:
    if "restored" not in summary.counts:  # items that were imported anew
        effects["created"] += effects.pop("restored", 0)
    gone = counts_of(effects)
    counts = {name: count - gone.get(name, 0) for name, count in summary.counts.items()}
    total = effects.total()
    return replace(summary, counts=counts | {"left_out": total}, changes=summary.changes - total)


def _note_undone(viewer: Viewer, undo: Summary) -> None:
    first = plans.open_plan(viewer, undo.undoes)
    check_not_undone(summary := plans.summary(first))
    first.summary = plans.encoded(replace(summary, undone_by=undo.uuid))
    first.save()


def check_not_undone(summary: Summary) -> None:
    if summary.undone_by:
        raise Conflict(_("This batch was undone already, by %(name)s.", name=summary.undone_by))
