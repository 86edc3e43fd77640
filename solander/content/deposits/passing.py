"""What happens whenever a deposit passes from one person to the next."""

from msgspec.structs import replace

from solander.access import Viewer
from solander.errors import invalid
from solander.messages import _
from solander.site import current_site
from solander.store.database import now
from solander.store.deposits import Action, Deposit, Event
from solander.store.records import OWNER_FIELD, authorities

from ..items import checked_record, ownership_faults


def with_event(viewer: Viewer, deposit: Deposit, action: Action, message: str = "") -> Deposit:
    return replace(deposit, events=(*deposit.events, Event(action, viewer.name, now(), message)))


def checked(viewer: Viewer, deposit: Deposit) -> Deposit:
    """Fit to be an item, with no owner that its author could not have given any other item."""
    checked_record(current_site(), deposit.work.record)
    deposit = vouched_for(viewer, deposit)
    if not _owners(deposit) <= set(deposit.vouched):
        raise invalid(OWNER_FIELD, _("Only someone who manages access may name an owner."))
    return deposit


def vouched_for(viewer: Viewer, deposit: Deposit) -> Deposit:
    """An owner whom a manager has named does not stop those who handle the deposit later."""
    if ownership_faults(viewer, current_site(), deposit.uuid, deposit.work.record):
        return deposit
    return replace(deposit, vouched=tuple(sorted(_owners(deposit))))


def _owners(deposit: Deposit) -> set[str]:
    """The right to name one depends on the collection and on the entity type."""
    record = deposit.work.record
    accounts = authorities(record.metadata, OWNER_FIELD)
    return {f"{record.collection} {record.entity} {account}" for account in accounts}
