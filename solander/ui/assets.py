"""Stylesheets and scripts, joined in memory and named by their content, to cache for ever."""

import gzip
import hashlib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from urllib.parse import quote

from markupsafe import Markup

from solander.home import HOME
from solander.registry import Registry

BUNDLES = {
    "deposit.css": ("text/css", "deposit/*.css"),
    "deposit.js": ("text/javascript", "deposit/*.js"),
    "site.css": ("text/css", "css/*.css"),
    "site.js": ("text/javascript", "js/*.js"),
    "admin.css": ("text/css", "admin/*.css"),
    "admin.js": ("text/javascript", "admin/*.js"),
    "htmx.min.js": ("text/javascript", "vendor/htmx/htmx.min.js"),
    "upload.css": ("text/css", "upload/*.css"),
    "upload.js": ("text/javascript", "upload/*.js"),
    "sha256.min.js": ("text/javascript", "vendor/js-sha256/sha256.min.mjs"),
    "themes.css": ("text/css", "theme-editor/*.css"),
    "themes.js": ("text/javascript", "theme-editor/*.js"),
    "browse.css": ("text/css", "browse/*.css"),
    "search.css": ("text/css", "search/*.css"),
    "search.js": ("text/javascript", "search/*.js"),
    "trail.js": ("text/javascript", "trail/*.js"),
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
    return asset_of(media_type, plain)


def asset_of(media_type: str, plain: bytes) -> Asset:
    return Asset(media_type, plain, gzip.compress(plain), hashlib.sha256(plain).hexdigest()[:10])


@cache
def asset_url(name: str) -> str:
    return f"/assets/{asset(name).digest}/{name}"


@dataclass(frozen=True)
class StaticFile:
    path: Path
    digest: str  # of its whole folder, so that its files can name each other by relative URLs


static_files: Registry[StaticFile] = Registry("static file")


def files_in(folder: str | Path) -> dict[str, Path]:
    """By their paths inside it, without hidden ones."""
    root = Path(folder).absolute()
    if not root.is_dir():
        raise ValueError(f"There is no folder {root}.")
    found = {path.relative_to(root).as_posix(): path for path in sorted(root.rglob("*"))}
    return {name: path for name, path in found.items() if path.is_file() and "/." not in f"/{name}"}


def add_static(folder: str | Path, *, replace: bool = False) -> None:
    """Serves the files of an add-on's folder to everyone."""
    files, digest = files_in(folder), hashlib.sha256()
    for path in files.values():
        digest.update(path.read_bytes())
    for name, path in files.items():
        static_files.add(name, StaticFile(path, digest.hexdigest()[:10]), replace=replace)


def static_url(name: str) -> str:
    if name not in static_files:
        raise LookupError(f"No add-on has the static file {name!r}.")
    return f"/assets/addons/{static_files[name].digest}/{quote(name)}"


def needs(*names: str) -> Markup:
    """Loads stylesheets and scripts from within a component, in a page or in an htmx swap.

    Scripts are modules, which a browser runs once however often they are named.
    """
    sheet = Markup('<link rel="stylesheet" href="{}">')
    script = Markup('<script type="module" src="{}"></script>')
    return Markup().join(
        (sheet if name.endswith(".css") else script).format(static_url(name)) for name in names
    )
