"""Verifying what is stored, and removing what nothing needs."""

import msgspec

from solander.site.themes.blobs import theme_blobs
from solander.store import live_sites  # noqa: F401 (it registers its files)
from solander.store.references import Reference, refers, rows, seemingly


@refers("site_version.body", "site_draft.body")
def _in_themes() -> list[Reference]:
    try:
        return [Reference(sha256, "theme") for sha256 in theme_blobs()]
    except msgspec.DecodeError:  # a damaged document keeps whatever it seems to name
        bodies = rows("SELECT body FROM site_version UNION ALL SELECT body FROM site_draft")
        return [one for (body,) in bodies for one in seemingly(body or "", "theme", "")]
