"""The one life cycle of every site document: draft, publish, roll back."""

from dataclasses import dataclass
from itertools import groupby
from typing import Any

from peewee import fn

from solander.errors import Conflict, NotFound, Report
from solander.messages import _
from solander.store.database import now, restamp_site, writing
from solander.store.models import SiteDraft, SiteVersion

from .checks import check_documents
from .current import current_site
from .documents import Documents, Key, decode, encode
from .exposure import report_exposure, restrictions_to_keep


@dataclass(frozen=True)
class Draft:
    key: Key
    document: Any
    revision: int
    author: str


@dataclass(frozen=True)
class Release:
    number: int
    saved: str
    author: str
    keys: tuple[Key, ...]


def publish(documents: Documents, author: str, report: Report) -> None:
    """Validates, then makes all the documents live at once, in every process."""
    with writing():
        before = current_site()
        check_documents(before.with_documents(documents), documents, report)
        report.raise_errors()
        documents = {**documents, **restrictions_to_keep(before, documents)}
        after = before.with_documents(documents)
        report_exposure(before, after, report)
        release = (SiteVersion.select(fn.MAX(SiteVersion.release)).scalar() or 0) + 1
        for key, document in documents.items():
            _store(key, encode(document), release, author)


def _store(key: Key, body: str | None, release: int, author: str) -> None:
    live = _live(key)
    if body == (live.body if live else None):
        return
    if live:
        live.current = False
        live.save()
    SiteVersion.create(
        release=release, body=body, current=True, saved=now(), author=author, **key._asdict()
    )
    restamp_site()


def _live(key: Key) -> SiteVersion | None:
    return SiteVersion.get_or_none(current=True, **key._asdict())


def _live_release(key: Key) -> int:
    return live.release if (live := _live(key)) else 0


def releases() -> list[Release]:
    """Newest first."""
    columns = (SiteVersion.release, SiteVersion.saved, SiteVersion.author)
    rows = SiteVersion.select(*columns, SiteVersion.kind, SiteVersion.name)
    groups = groupby(rows.order_by(SiteVersion.id.desc()), lambda row: row.release)
    return [_release(list(versions)) for _number, versions in groups]


def _release(versions: list[SiteVersion]) -> Release:
    keys = tuple(sorted(Key(version.kind, version.name) for version in versions))
    return Release(versions[0].release, versions[0].saved, versions[0].author, keys)


def as_released(key: Key, release: int) -> Any:
    """The document just after that release. Publishing it again is rolling back."""
    versions = SiteVersion.filter(release__lte=release, **key._asdict())
    version = versions.order_by(SiteVersion.release.desc()).first()
    return decode(key, version.body) if version else None


def drafts() -> dict[Key, Draft]:
    rows = {Key(row.kind, row.name): row for row in SiteDraft.select()}
    return {key: Draft(key, decode(key, r.body), r.revision, r.author) for key, r in rows.items()}


def save_draft(key: Key, document: object, seen: int, author: str) -> None:
    """`seen` is the revision of the draft that the author started from, 0 for none."""
    with writing():
        row = _draft_as_seen(key, seen)
        based_on = row.based_on if row else _live_release(key)
        discard_draft(key, seen)
        fields = {"body": encode(document), "based_on": based_on, "revision": seen + 1}
        SiteDraft.create(author=author, **fields, **key._asdict())


def discard_draft(key: Key, seen: int) -> None:
    with writing():
        if row := _draft_as_seen(key, seen):
            row.delete_instance()


def publish_draft(key: Key, seen: int, author: str, report: Report) -> None:
    with writing():
        row = _draft_as_seen(key, seen)
        if row is None:
            raise NotFound(_("There is no draft to publish."))
        if row.based_on != _live_release(key):
            raise Conflict(_("Another version was published after this draft was begun."))
        publish({key: decode(key, row.body)}, author, report)
        row.delete_instance()


def _draft_as_seen(key: Key, seen: int) -> SiteDraft | None:
    row = SiteDraft.get_or_none(**key._asdict())
    if (row.revision if row else 0) != seen:
        raise Conflict(_("Someone else has changed this draft since you opened it."))
    return row
