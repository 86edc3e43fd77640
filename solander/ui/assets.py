"""Stylesheets and scripts, joined in memory and named by their content, to cache for ever."""

import gzip
import hashlib
from dataclasses import dataclass
from functools import cache

from solander.home import HOME

BUNDLES = {
    "site.css": ("text/css", "css/*.css"),
    "site.js": ("text/javascript", "js/*.js"),
    "admin.css": ("text/css", "admin/*.css"),
    "admin.js": ("text/javascript", "admin/*.js"),
    "htmx.min.js": ("text/javascript", "vendor/htmx/htmx.min.js"),
    "icons.svg": ("image/svg+xml", "images/icons.svg"),
    "logo.svg": ("image/svg+xml", "images/logo.svg"),
}


@dataclass(frozen=True)
class Asset:
    media_type: str
    plain: bytes
    zipped: bytes
    digest: str


@cache
def asset(name: str) -> Asset:
    media_type, pattern = BUNDLES[name]
    plain = b"\n".join(path.read_bytes() for path in sorted((HOME / "static").glob(pattern)))
    return Asset(media_type, plain, gzip.compress(plain), hashlib.sha256(plain).hexdigest()[:10])


@cache
def asset_url(name: str) -> str:
    return f"/assets/{asset(name).digest}/{name}"
