"""The record of each import."""

from collections.abc import Sequence
from uuid import uuid4

from solander.access import Viewer, require
from solander.access.audit import CONTENT, audit
from solander.access.functions import IMPORT
from solander.messages import N_
from solander.store.batches.history import is_undone
from solander.store.database import now
from solander.store.models import Batch


def begin_batch(viewer: Viewer, sources: Sequence[str], digest: str) -> str:
    require(viewer, IMPORT)
    audit(viewer, CONTENT, N_("Imported"), "", ", ".join(sources))
    fields = {"sources": "\n".join(sources), "digest": digest, "author": viewer.name}
    return Batch.create(uuid=str(uuid4()), saved=now(), **fields).uuid


def first_imported(digest: str) -> str | None:
    """When the very same files were imported before, unless that was undone."""
    batches = Batch.filter(digest=digest).order_by(Batch.saved)
    return next((batch.saved for batch in batches if not is_undone(batch.uuid)), None)
