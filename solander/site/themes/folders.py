"""Themes that are folders: those that we ship, and those in the data folder."""

import hashlib
import logging
import time
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from pathlib import Path

import msgspec
import yaml

from solander.errors import Invalid, invalid
from solander.messages import _
from solander.store.folder import data_folder

from .files import MEDIA_TYPES, ThemeFile, is_plain_name, suffix
from .types import Theme, is_installable
from .values import problems_with_values

SHIPPED = Path(__file__).parent / "shipped"
MANIFEST, XSLT, TEMPLATES = "theme.yaml", "page.xsl", "templates/"
RECHECK_SECONDS = 1.0

log = logging.getLogger(__name__)


@dataclass(eq=False)
class Folder:
    path: Path
    theme: Theme
    framed: bool = True

    @cached_property
    def unframed(self) -> "Folder":
        """Without the templates of the frame."""
        return Folder(self.path, self.theme, framed=False)

    @cached_property
    def contents(self) -> dict[str, Path]:
        return _contents(self.path)

    @cached_property
    def files(self) -> dict[str, ThemeFile]:
        """Those that browsers may fetch."""
        return {
            name: ThemeFile(path, hashlib.sha256(path.read_bytes()).hexdigest())
            for name, path in self.contents.items()
            if suffix(name) in (*MEDIA_TYPES, ".js") and not name.startswith(TEMPLATES)
            if is_plain_name(name)
        }

    @cached_property
    def templates(self) -> dict[str, Path]:
        """Under other endings, Jinja would not escape values."""
        return {
            name.removeprefix(TEMPLATES): path
            for name, path in self.contents.items()
            if name.startswith(TEMPLATES) and suffix(name) in (".html", ".xml", ".svg")
            if self.framed or not name.startswith(f"{TEMPLATES}shell/")
        }


@dataclass(eq=False)
class Folders:
    found: dict[str, Folder] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)  # of those that are left out


def read_manifest(data: bytes, where: str) -> Theme:
    try:
        if any(isinstance(event, yaml.AliasEvent) for event in yaml.parse(data, yaml.SafeLoader)):
            raise invalid(where, _("YAML aliases are not read: they can grow without bound."))
        theme = msgspec.yaml.decode(data, type=Theme | None) or Theme()
    except (msgspec.MsgspecError, yaml.YAMLError, RecursionError, ValueError) as error:
        cause = " ".join(str(error).split())
        if cause.startswith("Expected `str"):  # a bare #125a66 is a comment, and `no` is false
            cause += ". " + _("This is the wrong kind of value. Put text in quotation marks.")
        raise invalid(where, cause) from error
    if faults := list(problems_with_values(theme, where)):
        raise Invalid(*faults)
    return msgspec.structs.replace(theme, files={})  # a folder's files are those that lie in it


@cache
def shipped_folders() -> Folders:
    return _read(SHIPPED)


def server_folders() -> Folders:
    """The same object for as long as no file changes."""
    return _watched(data_folder().path, time.monotonic() // RECHECK_SECONDS)


@lru_cache(maxsize=1)
def _watched(data: Path, _moment: float) -> Folders:
    root = data / "themes"
    try:
        stats = [(name, path.stat()) for name, path in _contents(root).items()]
    except OSError:  # a file went while we looked
        return _read(root)
    return _read_once(root, tuple((name, one.st_mtime_ns, one.st_size) for name, one in stats))


@lru_cache(maxsize=1)
def _read_once(root: Path, _state: object) -> Folders:
    return _read(root)


def _read(root: Path) -> Folders:
    folders = Folders()
    for manifest in sorted(root.glob(f"[!.]*/{MANIFEST}")):
        name, where = manifest.parent.name, f"{root.name}/{manifest.parent.name}/{MANIFEST}"
        try:
            if not is_installable(name):
                raise invalid(where, bad_name())
            theme = read_manifest(manifest.read_bytes(), where)
            folders.found[name] = Folder(manifest.parent, theme)
        except (Invalid, OSError) as error:
            log.error("The theme %s is left out. %s", name, error)
            folders.faults.append(str(error))
    return folders


def bad_name() -> str:
    return _("Name a theme with small letters, digits and hyphens, and not “site” or “above”.")


def _contents(folder: Path) -> dict[str, Path]:
    """Without hidden files. A theme's own folder may be a link."""
    found: dict[str, Path] = {}
    for path in sorted(folder.glob("[!.]*")):
        if path.is_dir():
            found |= {f"{path.name}/{name}": one for name, one in _contents(path).items()}
        elif path.is_file():
            found[path.name] = path
    return found
