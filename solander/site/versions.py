"""Publishing site documents, and every version that was ever published."""

from dataclasses import dataclass
from itertools import groupby
from typing import Any

from peewee import fn

from solander.errors import Report
from solander.store.database import now, restamp_site, writing
from solander.store.models import SiteVersion

from .checks import check_documents
from .current import Site, current_site
from .documents import Documents, Key, decode, encode, shipped
from .exposure import report_exposure, restrictions_to_keep
from .merging import MERGED_KINDS, carried_over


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


def live_release(key: Key) -> int:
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


def site_at(release: int) -> Site:
    """With today's tree."""
    rows = SiteVersion.filter(release__lte=release).order_by(SiteVersion.release)
    return Site({Key(row.kind, row.name): row.body for row in rows}, current_site().tree)


def going_back(key: Key, release: int, *, undo: bool) -> Any:
    """The document as that release left it or, to undo that, as it was before."""
    earlier = as_released(key, release - undo)
    if undo and key.kind in MERGED_KINDS:  # later changes to its other entries stay
        base, mine = (one or shipped(key) for one in (as_released(key, release), earlier))
        return carried_over(key, base, mine, current_site().document(key))
    return earlier
