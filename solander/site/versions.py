"""Publishing site documents, and every version that was ever published."""

from dataclasses import dataclass
from itertools import groupby
from typing import Any

from peewee import fn

from solander.errors import Report
from solander.store.database import now, restamp_site, writing
from solander.store.models import SiteVersion

from .checks import check_documents, entity_in_use, field_in_use
from .current import Site, current_site
from .documents import KINDS, SCHEMA, Documents, Key, decode, encode, shipped
from .exposure import report_exposure, restrictions_to_keep
from .fields import Schema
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


def newest_release(kinds: tuple[str, ...]) -> int:
    """The last that changed a document of these kinds."""
    newest = SiteVersion.select(fn.MAX(SiteVersion.release))
    return newest.where(SiteVersion.kind.in_(kinds)).scalar() or 0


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
    # Only the last of each: a long list may have very many versions.
    last = SiteVersion.select(fn.MAX(SiteVersion.id)).where(SiteVersion.release <= release)
    rows = SiteVersion.filter(id__in=last.group_by(SiteVersion.kind, SiteVersion.name))
    return Site({Key(row.kind, row.name): row.body for row in rows}, current_site().tree)


def undoing(release: Release) -> Documents:
    """What it changed, as that was before. Restrictions follow their layouts."""
    keys = [key for key in release.keys if key.kind != "restrictions"] or release.keys
    return {key: _before(key, release.number) for key in keys}


def _before(key: Key, release: int) -> Any:
    earlier = as_released(key, release - 1)
    if key.kind in MERGED_KINDS:  # later changes to its other entries stay
        base, mine = (one or shipped(key) for one in (as_released(key, release), earlier))
        return carried_over(key, base, mine, current_site().document(key))
    return earlier


def restoring(release: Release) -> Documents:
    """Every document that differs from how it was just after that release."""
    site, then = current_site(), site_at(release.number)
    keys = {Key(kind, name) for one in (site, then) for kind in KINDS for name in one.names(kind)}
    documents = {key: then.document(key) if then.is_own(key) else None for key in sorted(keys)}
    if (schema := _with_those_in_use(then.schema, site.schema)) != then.schema:
        documents[SCHEMA] = schema
    restored = site.with_documents(documents)
    return {
        key: one for key, one in documents.items() if restored.document(key) != site.document(key)
    }


def _with_those_in_use(old: Schema, new: Schema) -> Schema:
    """Items are not restored, so what they have come to use must stay."""
    entities = {n: e for n, e in new.entities.items() if n not in old.entities and entity_in_use(n)}
    fields = {n: f for n, f in new.fields.items() if n not in old.fields and field_in_use(n)}
    return Schema({**old.entities, **entities}, {**old.fields, **fields})
