"""What a batch that has no stored plan did besides its items, as the audit log tells it.

Such a batch was one transaction, so its entries follow the one that says “Imported” without a
gap. Only their time tells where they end.
"""

from datetime import datetime, timedelta
from itertools import takewhile

from solander.site import current_site
from solander.site.documents import Key
from solander.store.audit import AuditEntry
from solander.store.batches import history
from solander.store.models import Batch, SiteVersion

from .setup import DocumentChange, PlaceChange, Setup

_PUBLISHED, _PLACE, _GROUP = "Published", "Created a community or collection", "Added a group"
_SLACK = timedelta(seconds=2)


def traced_setup(uuid: str) -> Setup:
    batch = Batch.get(uuid=uuid)
    entries = _entries(batch)
    nodes = current_site().tree.nodes
    places = [one.subject for one in entries if one.action == _PLACE]
    edited = AuditEntry.select().where(AuditEntry.action == "Changed a community or collection")
    gone_on = {one.subject for one in edited}
    published = [one for one in entries if one.action == _PUBLISHED]
    changes = (
        _document(subject, [one for one in published if one.subject == subject])
        for subject in dict.fromkeys(one.subject for one in published)
    )
    return Setup(
        documents=[change for change in changes if change],
        places=[PlaceChange(None, nodes[p]) for p in places if p in nodes and p not in gone_on],
        groups=[one.detail for one in entries if one.action == _GROUP],
    )


def _entries(batch: Batch) -> list[AuditEntry]:
    begun = datetime.fromisoformat(batch.saved)
    end = history.last_saved(batch.uuid) or (begun + _SLACK).isoformat()
    span = AuditEntry.time.between((begun - timedelta(seconds=1)).isoformat(), end)
    entries = list(AuditEntry.select().where(span).order_by(AuditEntry.id))
    detail = ", ".join(batch.sources.splitlines())[:1000]
    starts = [
        n for n, one in enumerate(entries) if (one.action, one.detail) == ("Imported", detail)
    ]
    if len(starts) > 1:  # files of one name, a moment apart
        starts = [n for n in starts if entries[n].time == batch.saved]
    if len(starts) != 1:
        return []
    return list(
        takewhile(
            lambda one: (
                one.actor_name == batch.author and one.action in (_PUBLISHED, _PLACE, _GROUP)
            ),
            entries[starts[0] + 1 :],
        )
    )


def _document(subject: str, entries: list[AuditEntry]) -> DocumentChange | None:
    """Each entry stands for at most one version, saved no earlier and soon after."""
    key = Key(*subject.split(" ", 1))
    end = (datetime.fromisoformat(entries[-1].time) + _SLACK).isoformat()
    versions = list(SiteVersion.filter(saved__lte=end, **key._asdict()).order_by(SiteVersion.id))
    later = [one for one in versions if one.saved >= entries[0].time]
    # Those of the same second that were published before the batch began.
    ahead = AuditEntry.filter(
        action=_PUBLISHED, subject=subject, time=entries[0].time, id__lt=entries[0].id
    ).count()
    own = later[ahead : ahead + len(entries)]
    if not own:
        return None
    earlier = [one.body for one in versions if one.id < own[0].id]
    return DocumentChange(*key, earlier[-1] if earlier else None, own[-1].body)
