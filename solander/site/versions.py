"""Publishing site documents, and every version that was ever published."""

from dataclasses import dataclass
from itertools import groupby
from typing import Any

from peewee import fn

from solander.errors import Report
from solander.store.database import now, restamp_site, writing
from solander.store.models import SiteVersion

from .checks import check_documents
from .current import current_site
from .documents import Documents, Key, decode, encode
from .exposure import report_exposure, restrictions_to_keep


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
