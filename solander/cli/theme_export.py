"""Writes themes to disk, for the command `export`."""

from collections.abc import Mapping
from pathlib import Path

from solander.errors import SolanderError
from solander.site import current_site
from solander.site.themes.files import MEDIA_TYPES, suffix
from solander.site.themes.folders import MANIFEST
from solander.site.themes.resolution import themes_of
from solander.transfer.themes import SIGNATURE, files_of, portable, site_theme_files, theme_archive


def write_theme(name: str, target: Path) -> None:
    """`name` is a theme's, or the handle or UUID of a place that has one."""
    site = current_site()
    handles = {node.handle: node.uuid for node in site.tree.nodes.values()}
    layer = portable(themes_of(site), handles.get(name, name))
    if target.suffix == ".zip":
        target.write_bytes(theme_archive(layer, code=True))
        return
    files = files_of(layer, code=True)
    if not _remove_export(target) and any(target.glob("[!.]*")):
        raise SolanderError(f"{target} holds other files. Name a new or empty folder.")
    _write(target, files)


def write_site_themes(folder: Path) -> int:
    site = current_site()
    files = {str(path): data for path, data in site_theme_files(site).items()}
    for old in folder.glob("theme/*/"):
        _remove_export(old)
    _write(folder, files)
    return len(site.names("theme"))


def _remove_export(folder: Path) -> bool:
    """So that a file that was removed from the theme does not come back."""
    manifest = folder / MANIFEST
    if not (manifest.is_file() and manifest.read_bytes().startswith(SIGNATURE)):
        return False
    for path in list(folder.rglob("*")):
        hidden = any(part.startswith(".") for part in path.relative_to(folder).parts)
        if path.is_file() and not hidden and suffix(path.name) in MEDIA_TYPES:
            path.unlink()
    manifest.unlink()
    return True


def _write(folder: Path, files: Mapping[str, bytes]) -> None:
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
