"""A theme as the files of a folder or a zip archive, to export and to install."""

import io
import re
import zipfile
from collections.abc import Mapping, Sequence
from functools import reduce
from pathlib import PurePosixPath

from msgspec.structs import replace

from solander.content.themes import with_files
from solander.errors import Invalid, NotFound, Report, invalid
from solander.formats.archive import read_site_archive
from solander.formats.site_files import key_of, write_document
from solander.messages import _
from solander.site import Site
from solander.site.themes.files import MEDIA_TYPES, suffix
from solander.site.themes.folders import MANIFEST, TEMPLATES, bad_name, read_manifest
from solander.site.themes.resolution import Layer, Themes
from solander.site.themes.types import Theme, is_installable, laid_over, name_for, theme_key

from .sources import Contents, Source

SIGNATURE = b"# Solander theme: "
_HIDDEN = re.compile(r"(^|/)\.[^./]")


def files_of(layer: Layer, *, code: bool = False) -> dict[str, bytes]:
    """With `code`, a folder is copied whole: with its templates and scripts."""
    if code and layer.folder:
        return {name: path.read_bytes() for name, path in layer.folder.contents.items()}
    manifest = write_document(theme_key(layer.name), replace(layer.theme, files={}))
    files = {n: one.path.read_bytes() for n, one in layer.files.items() if suffix(n) != ".js"}
    return {MANIFEST: manifest.encode(), **files}


def portable(themes: Themes, name: str) -> Layer:
    """Takes in what it inherits from the site and from places, which stay behind."""
    layers = themes.stack(name).layers
    if not layers:
        raise NotFound(_("There is no theme “%(name)s”.", name=name))
    if is_installable(name):
        return layers[-1]
    named = [at for at, layer in enumerate(layers) if is_installable(layer.name)]
    own = [layer.theme for layer in layers[named[-1] + 1 if named else 0 :]]
    base = layers[named[-1]].name if named else themes.stack(name).broken_at
    theme = replace(reduce(laid_over, own), extends=base if is_installable(base) else "")
    node = themes.site.tree.nodes.get(name)
    label = node.name if node else themes.site.setting("site.name")
    slug = name_for(label)
    if slug == base or not is_installable(slug):
        slug = name_for(f"{slug[:50]} theme")
    return Layer(slug, replace(theme, label=label))


def theme_archive(layer: Layer, *, code: bool = False) -> bytes:
    target = io.BytesIO()
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files_of(layer, code=code).items():
            archive.writestr(f"{layer.name}/{name}", data)
    return target.getvalue()


def site_theme_files(site: Site) -> dict[PurePosixPath, bytes]:
    """For an export of the site: each stored theme as a folder."""
    return {
        PurePosixPath("theme", name, file): data
        for name in site.names("theme")
        for file, data in files_of(Layer(name, site.document(theme_key(name)))).items()
    }


def take_themes(sources: Sequence[Source], contents: Contents, report: Report) -> list[Source]:
    """Reads the folders that have a theme.yaml, and returns the sources that lie in none."""
    folders, rest = _by_folder(sources)
    for folder, files in folders.items():
        try:
            name, theme = _read(folder, files, report)
        except Invalid as error:
            report.errors += error.faults
            continue
        if theme_key(name) in contents.documents:
            report.error(folder, _("Two themes have the name “%(name)s”.", name=name))
        contents.documents[theme_key(name)] = theme
        contents.counts["themes"] = contents.counts.get("themes", 0) + 1
    return rest


def read_one_theme(sources: Sequence[Source], report: Report) -> tuple[str, Theme]:
    """From a zip archive, or from the files of a folder."""
    if len(sources) == 1 and (files := read_site_archive(sources[0].data, sources[0].name)):
        sources = [Source(f"{sources[0].name}/{path}", data) for path, data in files.items()]
    folders, rest = _by_folder(sources)
    if len(folders) != 1:
        raise invalid("", _("Choose one theme: a zip archive or a folder with a theme.yaml."))
    for source in rest:
        report.warn(source.name, _("It is left out."))
    [(folder, found)] = folders.items()
    return _read(folder, found, report)


def _by_folder(sources: Sequence[Source]) -> tuple[dict[str, dict[str, bytes]], list[Source]]:
    paths = (source.name.rpartition("/") for source in sources if _is_manifest(source))
    folders: dict[str, dict[str, bytes]] = {folder: {} for folder, _slash, _name in paths}
    rest = []
    for source in sources:
        inside = (one for one in folders if source.name.startswith(f"{one}/"))
        if folder := max(inside, key=len, default=""):
            folders[folder][source.name.removeprefix(f"{folder}/")] = source.data
        elif "" in folders and (source.name == MANIFEST or suffix(source.name) in MEDIA_TYPES):
            folders[""][source.name] = source.data  # loose files that came with a theme.yaml
        else:
            rest.append(source)
    return folders, rest


def _is_manifest(source: Source) -> bool:
    """A document of another kind can be called "theme" too."""
    if source.name.rpartition("/")[2] != MANIFEST:
        return False
    key = key_of("", source.data[:200].decode("utf-8-sig", errors="replace"))
    return key is None or key.kind == "theme"


def _read(folder: str, files: Mapping[str, bytes], report: Report) -> tuple[str, Theme]:
    prefix = folder and f"{folder}/"
    theme = read_manifest(files[MANIFEST], prefix + MANIFEST)
    kept = {}
    for name, data in files.items():
        if _HIDDEN.search(name):
            continue
        if name.startswith(TEMPLATES) or suffix(name) in (".js", ".mjs", ".xsl", ".html", ".py"):
            message = _("Templates and scripts work only in the data folder's themes/.")
            report.tolerate(prefix + name, message, _("It is left out."))
        elif suffix(name) in MEDIA_TYPES:
            kept[name] = data
        elif name != MANIFEST:
            report.tolerate(prefix + name, _("A theme has no use for this."), _("It is left out."))
    return _name(folder, files[MANIFEST], theme), with_files(theme, kept, folder)


def _name(folder: str, manifest: bytes, theme: Theme) -> str:
    """The folder's, else the one that it was exported with, else its label."""
    exported = key_of("", manifest[:200].decode("utf-8-sig", errors="replace"))
    wishes = (
        folder.rpartition("/")[2].removesuffix(".zip"),
        exported.name if exported else "",
        theme.plain_label,
    )
    if name := name_for(*wishes):
        return name
    raise invalid(folder or MANIFEST, bad_name())
