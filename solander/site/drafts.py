"""The draft: changed documents that readers do not see until they are published."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from solander.errors import Conflict, Report
from solander.messages import N_, _
from solander.store.database import now, writing
from solander.store.models import SiteDraft

from .current import Site, current_site
from .documents import Documents, Key, decode, encode, shipped
from .exposure import restrictions_to_keep
from .merging import MERGED_KINDS, carried_over
from .versions import as_released, live_release, publish

STALE = N_("Someone else changed this after you opened it, so your change was not made.")


@dataclass(frozen=True)
class Draft:
    key: Key
    document: Any  # None: back to the shipped one, or none at all
    author: str
    saved: str
    overtaken: bool  # another version was published after it was begun
    mark: str  # names both it and the published version that it would replace


def drafts() -> dict[Key, Draft]:
    found = {}
    for row in SiteDraft.select().order_by(SiteDraft.kind, SiteDraft.name):
        key = Key(row.kind, row.name)
        live = live_release(key)
        mark = _digest(f"{live} {row.body}")
        document, overtaken = decode(key, row.body), row.based_on != live
        if overtaken and key.kind in MERGED_KINDS and document is not None:
            base = as_released(key, row.based_on) or shipped(key)
            document = carried_over(key, base, document, current_site().document(key))
        found[key] = Draft(key, document, row.author, row.saved, overtaken, mark)
    return found


def draft_site() -> Site:
    """The site as it would be with the whole draft published."""
    return as_published({key: draft.document for key, draft in drafts().items()})


def as_published(documents: Documents) -> Site:
    site = current_site()
    return (
        site.with_documents({**documents, **restrictions_to_keep(site, documents)})
        if documents
        else site
    )


def without_implied(documents: Documents) -> Documents:
    """Without the restrictions that publishing the other documents would lead to anyway."""
    others = {key: one for key, one in documents.items() if key.kind != "restrictions"}
    wanted, implied = as_published(documents), as_published(others)
    return {
        key: one
        for key, one in documents.items()
        if key in others or wanted.document(key) != implied.document(key)
    }


def mark_of(site: Site, key: Key) -> str:
    """Goes into a form, to tell later which state of the document its author saw."""
    return _digest(encode(site.document(key)) or "")


def save_draft(key: Key, document: object, seen: str | None, author: str) -> None:
    """`seen` is the mark of what the author changed. None replaces whatever is there."""
    with writing():
        if seen is not None and seen != mark_of(draft_site(), key):
            raise Conflict(_(STALE))
        row = SiteDraft.get_or_none(**key._asdict())
        based_on = row.based_on if row and key.kind not in MERGED_KINDS else live_release(key)
        _delete(key)
        if (shipped(key) if document is None else document) != current_site().document(key):
            SiteDraft.create(
                body=encode(document),
                based_on=based_on,
                saved=now(),
                author=author,
                **key._asdict(),
            )


def discard_drafts(seen: Mapping[Key, str]) -> None:
    """`seen` has the mark of each draft, as it was shown."""
    with writing():
        for key in _as_seen(seen):
            _delete(key)


def publish_drafts(seen: Mapping[Key, str], author: str, report: Report) -> None:
    with writing():
        publish(documents := _as_seen(seen), author, report)
        for key in documents:
            _delete(key)


def _as_seen(seen: Mapping[Key, str]) -> dict[Key, Any]:
    current = drafts()
    if any(key not in current or current[key].mark != mark for key, mark in seen.items()):
        raise Conflict(_("The draft or the site has changed since you looked. Please look again."))
    return {key: current[key].document for key in seen}


def _delete(key: Key) -> None:
    SiteDraft.delete().where((SiteDraft.kind == key.kind) & (SiteDraft.name == key.name)).execute()


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]
