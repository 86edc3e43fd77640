"""Simple Archive Format: finds the items of a folder or a zip archive, and reads them in turn."""

import os
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path

from solander.errors import Invalid, Report
from solander.formats.incoming import Incoming, IncomingPlace
from solander.formats.json_parts import JsonPlace, read_places
from solander.formats.saf.folder import CONTENTS, DUBLIN_CORE, Folder
from solander.formats.saf.notes import PLACES, read_notes
from solander.formats.saf.reader import read_item
from solander.formats.text import Opener
from solander.formats.zips import Zip, plain_path
from solander.messages import _
from solander.site import current_site

from .relationships import Relationships
from .sources import Choices, Contents, DiskSource, Source, is_link

_LITTER = re.compile(r"(^|/)(\.|__MACOSX/|Thumbs\.db$|desktop\.ini$)")


class Package:
    """Its files, sorted into the folders of items. The outermost folder with metadata is one."""

    def __init__(self, paths: Collection[str]) -> None:
        parts = (path.rpartition("/") for path in paths if "__MACOSX/" not in path)
        homes = {home for home, _slash, name in parts if name.lower() == DUBLIN_CORE}
        self.items: dict[str, list[str]] = defaultdict(list)
        self.rest: list[str] = []
        for path in paths:
            home = next((one for one in _above(path) if one in homes), None)
            (self.rest if home is None else self.items[home]).append(path)

    def folders(self) -> list[str]:
        """Folder 9 comes before folder 10."""
        return sorted(self.items, key=lambda h: re.sub(r"\d+", lambda n: n[0].zfill(20), h))


def _above(path: str) -> list[str]:
    """Its folders, from the top down."""
    return ["", *(path[: slash.start()] for slash in re.finditer("/", path))]


def take_packages(
    sources: Sequence[Source], choices: Choices, contents: Contents, report: Report
) -> list[Source]:
    """Reads the folders that have a dublin_core.xml, and returns the sources that lie in none."""
    by_name = {source.name: source for source in sources if "/" in source.name}
    package = Package(by_name)
    tops = {home.rpartition("/")[0] for home in package.items} - {""}
    if not package.items:
        return [one for one in sources if not _take_places(one, contents, report)]
    if len(by_name) < sum("/" in source.name for source in sources):
        report.error(sources[0].name, _("Two folders have the same name. Import them one by one."))

    def folder(home: str) -> Folder:
        inside = {path[len(home) + 1 :]: by_name[path] for path in package.items[home]}
        return Folder(home, _files_of(inside), choices.encoding)

    contents.add_records(_records(package.folders(), folder, report))
    rest = [source for source in sources if "/" not in source.name]
    for source in (by_name[path] for path in package.rest):
        if _take_places(source, contents, report):
            continue
        if tops.isdisjoint(_above(source.name)):
            rest.append(source)
        else:
            _report_stray(source.name, report)
    return rest


def _files_of(inside: Mapping[str, Source]) -> dict[str, Opener]:
    """A folder on disk is listed anew: with its hidden files, and without links."""
    name, first = next((n, one) for n, one in inside.items() if n.lower() == DUBLIN_CORE)
    if not (isinstance(first, DiskSource) and first.path.name == name):
        return {plain_path(path): source.open for path, source in inside.items()}
    home = first.path.parent
    paths = (Path(top, name) for top, _folders, names in os.walk(home) for name in names)
    return {
        plain_path(path.relative_to(home).as_posix()): DiskSource("", path).open
        for path in paths
        if path.is_file() and not path.is_symlink()
    }


def take_archive(source: Source, choices: Choices, contents: Contents, report: Report) -> None:
    contents.add_records(_unpacked(source, choices.encoding, report))
    with source.open() as file:
        archive = Zip(file, source.name)
        for path in Package(archive.members).rest:
            where = f"{source.name}/{path}"
            if path.rpartition("/")[2] == PLACES:
                add_missing_places(_places(partial(archive.open, path), where), contents)
            elif not _LITTER.search(path):
                _report_stray(where, report)


def _unpacked(source: Source, encoding: str | None, report: Report) -> Iterator[Incoming]:
    with source.open() as file:
        archive = Zip(file, source.name)
        package = Package(archive.members)

        def folder(home: str) -> Folder:
            start = len(home) + bool(home)
            files: dict[str, Opener] = {
                path[start:]: partial(archive.open, path) for path in package.items[home]
            }
            return Folder(f"{source.name}/{home}".rstrip("/"), files, encoding)

        yield from _records(package.folders(), folder, report)


def _records(
    homes: Sequence[str], folder: Callable[[str], Folder], report: Report
) -> Iterator[Incoming]:
    relationships = Relationships(homes, folder, report)
    for home in homes:
        try:
            record = read_item(folder(home), report)
        except Invalid as error:
            report.errors += error.faults
        else:
            yield relationships.linked(home, record)


def _report_stray(where: str, report: Report) -> None:
    if where.rpartition("/")[2] == CONTENTS:
        message = _("The item's folder has no file “%(name)s”. Links are not followed.")
        report.error(where.rpartition("/")[0], message % {"name": DUBLIN_CORE})
    else:
        report.tolerate(where, _("This lies in no item's folder."), _("It is left out."))


def _take_places(source: Source, contents: Contents, report: Report) -> bool:
    if source.name.rpartition("/")[2] != PLACES:
        return False
    try:
        if is_link(source):
            _report_stray(source.name, report)
        else:
            add_missing_places(_places(source.open, source.name), contents)
    except Invalid as error:
        report.errors += error.faults
    return True


def _places(opener: Opener, where: str) -> Iterable[IncomingPlace]:
    return read_places(read_notes(opener, list[JsonPlace], where), where)


def add_missing_places(places: Iterable[IncomingPlace], contents: Contents) -> None:
    """An export of items brings their places along, but never changes one that is there."""
    known = current_site().tree.nodes.keys() | {place.uuid for place in contents.places}
    contents.places += {one.uuid: one for one in places if one.uuid not in known}.values()
    contents.add_records([])
