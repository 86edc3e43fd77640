"""Who may see and change a deposit."""

from msgspec.structs import replace

from solander.errors import Forbidden, NotFound
from solander.messages import _
from solander.site import current_site
from solander.site.deposit.shelf import Shelf
from solander.site.deposit.types import Stage
from solander.store import deposits
from solander.store.deposits import Deposit

from .functions import REVIEW, may
from .gate import Gate
from .viewer import Viewer
from .visible import VisibleItem


def stages_of(deposit: Deposit) -> tuple[Stage, ...]:
    return Shelf(current_site(), deposit.work.record.collection).mapped("review") or ()


def stage_of(deposit: Deposit) -> Stage:
    """Its stage may have been removed since it was submitted."""
    stages = stages_of(deposit) or (Stage(),)
    return stages[min(deposit.stage, len(stages) - 1)]


def may_review(viewer: Viewer, deposit: Deposit) -> bool:
    node = current_site().tree.nodes.get(deposit.work.record.collection)
    if deposit.state != "review" or not may(viewer, REVIEW, node):
        return False
    return viewer.admin or stage_of(deposit).group in ("", *viewer.groups)


def may_change(viewer: Viewer, deposit: Deposit) -> bool:
    if deposit.state == "draft":
        return viewer.signed_in and viewer.uuid == deposit.submitter
    return may_review(viewer, deposit) and deposit.claimed_by == viewer.uuid


def open_deposit(viewer: Viewer, uuid: str) -> Deposit:
    """A draft is its depositor's alone."""
    if not viewer.signed_in:
        raise Forbidden
    deposit = deposits.load(uuid)
    if not (deposit and (viewer.uuid == deposit.submitter or may_review(viewer, deposit))):
        raise NotFound(_("There is no such deposit."))
    return deposit


def as_item(gate: Gate, deposit: Deposit) -> VisibleItem:
    """For widgets. Whoever may open a deposit sees all of it, but for what its form hides."""
    record = deposit.work.record
    blank = gate.blank(record.entity, record.collection)
    return replace(blank, metadata=record.metadata, files=record.files, withheld=frozenset())
