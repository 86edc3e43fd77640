"""The stored files that themes need."""

import msgspec

from solander.store.models import SiteDraft, SiteVersion


def theme_blobs() -> set[str]:
    """The SHA-256 of every file of every version and draft: rolling back needs them all."""
    return {
        sha256
        for table in (SiteVersion, SiteDraft)
        for row in table.select(table.body).where(table.kind == "theme")
        if row.body
        for sha256 in msgspec.json.decode(row.body).get("files", {}).values()
    }
