"""What a depositor does with a draft in the end: hands it in, or throws it away."""

from msgspec.structs import replace

from solander.access import Viewer
from solander.access.audit import CONTENT, audit
from solander.access.deposits import open_deposit, stages_of
from solander.errors import Conflict, Forbidden
from solander.messages import N_, _
from solander.store import deposits
from solander.store.database import writing
from solander.store.deposits import Deposit

from . import letters
from .drafts import require_collection
from .passing import checked, with_event
from .publishing import publish


def submit(viewer: Viewer, uuid: str) -> Deposit:
    """Publishes it, or begins its review at the first stage. A second call changes nothing."""
    with writing():
        deposit = _own(viewer, uuid)
        if deposit.state != "draft":
            return deposit
        collection = deposit.work.record.collection
        require_collection(viewer, collection)
        deposit = with_event(viewer, checked(viewer, deposit), "submitted")
        audit(viewer, CONTENT, N_("Submitted a deposit"), uuid)
        if stages_of(deposit):
            deposit = replace(deposit, state="review", stage=0, staged_in=collection, claimed_by="")
            letters.tell_reviewers(deposit)
        else:
            deposit = publish(viewer, deposit)
        letters.tell_depositor(deposit)
        return deposits.store(deposit)


def discard(viewer: Viewer, uuid: str) -> None:
    with writing():
        deposit = _own(viewer, uuid)
        if deposit.state not in ("draft", "rejected"):
            raise Conflict(_("This deposit has been submitted, and cannot be discarded."))
        deposits.remove(uuid)
        if deposit.events:  # a draft that nobody else has seen is nobody else's business
            audit(viewer, CONTENT, N_("Discarded a deposit"), uuid)


def _own(viewer: Viewer, uuid: str) -> Deposit:
    deposit = open_deposit(viewer, uuid)
    if deposit.submitter != viewer.uuid:
        raise Forbidden
    return deposit
