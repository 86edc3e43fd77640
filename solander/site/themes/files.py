"""The files that a theme may hold."""

import re
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from solander.messages import _

MOST_FILES = 200
MOST_MEGABYTES = 20  # of all together
MOST_FILE_MEGABYTES = 5
MOST_CSS_KILOBYTES = 500  # of all together: each process parses them

IMAGES = {
    ".svg": "image/svg+xml",
    ".png": "image/png",
    ".jpg": "image/jpeg",
    ".jpeg": "image/jpeg",
    ".gif": "image/gif",
    ".webp": "image/webp",
    ".avif": "image/avif",
    ".ico": "image/vnd.microsoft.icon",
}
FONT_FILES = {".woff2": "font/woff2", ".woff": "font/woff", ".ttf": "font/ttf", ".otf": "font/otf"}
MEDIA_TYPES = {".css": "text/css", **IMAGES, **FONT_FILES, ".txt": "text/plain"}

_PART = r"[^\W_][\w.@+ (),\[\]-]{0,99}(?<![. ])"
_NAME = re.compile(rf"{_PART}(/{_PART}){{0,3}}")

_PICTURE = rb"\x89PNG|\xff\xd8|GIF8|RIFF....WEBP|....ftypavi|\0\0\x01\0"
_FONT = rb"wOF[F2]|\0\x01\0\0|OTTO|true"


class ThemeFile(NamedTuple):
    path: Path
    sha256: str


def suffix(name: str) -> str:
    return PurePosixPath(name).suffix.lower()


def is_plain_name(name: str) -> bool:
    """It stays inside its folder, and means the same in a URL, in CSS and on a disk."""
    return _NAME.fullmatch(name) is not None


def problem_with_name(name: str) -> str:
    if suffix(name) not in MEDIA_TYPES:
        return _("A theme takes only these kinds of file: %(kinds)s.", kinds=" ".join(MEDIA_TYPES))
    if not is_plain_name(name):
        return _("Begin the name with a letter or digit, and use only those, spaces and . - _ + @")
    return ""


def problem_with_content(name: str, data: bytes) -> str:
    """Browsers tell one kind of picture or font from another by themselves."""
    if suffix(name) == ".svg":
        fits = b"<svg" in data
    else:
        begins = (
            _PICTURE if suffix(name) in IMAGES else _FONT if suffix(name) in FONT_FILES else b""
        )
        fits = re.match(begins, data, re.DOTALL) is not None
    return "" if fits else _("The file does not hold what its name says.")


def problem_with_sizes(sizes: dict[str, int], typed_css: str = "") -> str:
    css = len(typed_css) + sum(size for name, size in sizes.items() if suffix(name) == ".css")
    for name in (name for name, size in sizes.items() if size > MOST_FILE_MEGABYTES * 10**6):
        return _("“%(name)s” is larger than %(size)d MB.", name=name, size=MOST_FILE_MEGABYTES)
    if len(sizes) > MOST_FILES or sum(sizes.values()) > MOST_MEGABYTES * 10**6:
        message = _("A theme may have at most %(files)d files and %(size)d MB.")
        return message % {"files": MOST_FILES, "size": MOST_MEGABYTES}
    if css > MOST_CSS_KILOBYTES * 1000:
        return _("A theme may have at most %(size)d kB of CSS.", size=MOST_CSS_KILOBYTES)
    for name in sizes:
        if folder := next((str(up) for up in PurePosixPath(name).parents if str(up) in sizes), ""):
            return _("“%(name)s” cannot be both a file and a folder.", name=folder)
    return ""
