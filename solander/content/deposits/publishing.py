"""A deposit becomes an item: with its dates, its provenance, its licence and a handle."""

import io
from collections.abc import Iterator

from msgspec.structs import replace

from solander.access import Viewer
from solander.access.audit import CONTENT, audit
from solander.access.policies import admits, opening_day
from solander.messages import N_
from solander.site import Site, current_site
from solander.store.database import now
from solander.store.deposits import Deposit
from solander.store.items import Signature
from solander.store.models import Account
from solander.store.records import ORIGINAL, File, Metadata, Record, Value, Values

from ..files import receive
from ..items import checked_record, insert_item

ISSUED, PROVENANCE = "dc.date.issued", "dc.description.provenance"
LICENCE_BUNDLE = "LICENSE"
_DATED = ("Publication", "Product")  # a person or a project is not issued


def publish(viewer: Viewer, deposit: Deposit) -> Deposit:
    """Inside the transaction of whoever has authorised it. The viewer need not hold `deposit`."""
    site, record, time = current_site(), deposit.work.record, _stamp(now())
    added = {
        "dc.date.accessioned": (Value(time),),
        "dc.date.available": (Value(_end_of_embargo(site, record) or time),),
        ISSUED: _issued(site, deposit),
        PROVENANCE: (*record.metadata.get(PROVENANCE, ()), *_lines(_provenance(deposit, time))),
    }
    record = replace(
        record,
        metadata={**record.metadata, **_registered(site, added)},
        files=(*_primary_first(deposit), *_licence(site, deposit)),
        submitter=deposit.submitter,
    )
    insert_item(site, deposit.uuid, "", checked_record(site, record), Signature(viewer.name))
    audit(viewer, CONTENT, N_("Published a deposit"), deposit.uuid)
    return replace(deposit, state="published", claimed_by="")


def _stamp(time: str) -> str:
    """As DSpace spells it."""
    return time.replace("+00:00", "Z")


def _registered(site: Site, metadata: Metadata) -> Metadata:
    return {field: values for field, values in metadata.items() if field in site.schema.fields}


def _lines(texts: Iterator[str]) -> Values:
    return tuple(Value(text, "en") for text in texts)


def _end_of_embargo(site: Site, record: Record) -> str:
    """The day on which the first file opens, if none is open now."""
    files = [file for file in record.files if file.bundle == ORIGINAL]
    if any(
        not file.policies or admits(file.policies, site.today, signed_in=False, groups=frozenset())
        for file in files
    ):
        return ""
    return min(filter(None, (opening_day(file, site.today) for file in files)), default="")


def _issued(site: Site, deposit: Deposit) -> Values:
    """What was not published before is issued today. DSpace's forms say so with "today"."""
    record = deposit.work.record
    if given := record.metadata.get(ISSUED):
        return tuple(replace(v, text=site.today) if v.text.lower() == "today" else v for v in given)
    first = record.entity in _DATED and deposit.work.notes.get("published") != "yes"
    return (Value(site.today),) if first else ()


def _provenance(deposit: Deposit, time: str) -> Iterator[str]:
    """A record, not interface text, and so always in English."""
    account = Account.get_or_none(uuid=deposit.submitter)
    for event in deposit.events:
        when = _stamp(event.time)
        if event.action == "submitted":
            address = f" ({account.email})" if account and account.email != event.by else ""
            yield f"Submitted by {event.by}{address} on {when}."
        elif event.action in ("accepted", "returned"):
            yield f"{event.action.capitalize()} by {event.by} on {when}. {event.message}".strip()
    yield from _acceptance(deposit)
    files = deposit.work.record.files
    sums = (f"{file.name}: {file.size} bytes, SHA-256 {file.sha256}" for file in files)
    yield "\n".join((f"Made available on {time}. Files: {len(files)}.", *sums))


def _acceptance(deposit: Deposit) -> Iterator[str]:
    notes = deposit.work.notes
    if notes.get("licence-text"):
        who, when = notes.get("licence-by", ""), _stamp(notes.get("licence-at", ""))
        yield f"Licence granted by {who} on {when}."


def _licence(site: Site, deposit: Deposit) -> Iterator[File]:
    if text := deposit.work.notes.get("licence-text"):
        about = _registered(site, {PROVENANCE: _lines(_acceptance(deposit))})
        yield receive("license.txt", io.BytesIO(text.encode()), LICENCE_BUNDLE, about)


def _primary_first(deposit: Deposit) -> list[File]:
    primary = deposit.work.notes.get("primary")
    return sorted(deposit.work.record.files, key=lambda file: str(file.number) != primary)
