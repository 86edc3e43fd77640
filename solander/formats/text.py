"""The one place where bytes become text."""

import codecs
import io
from collections.abc import Callable, Iterator
from itertools import islice
from typing import IO

from solander.errors import Report, invalid
from solander.messages import _

from .code_pages import guess_code_page
from .limits import MEGABYTE, MOST_LINE_MEGABYTES, require_at_most

Opener = Callable[[], IO[bytes]]

_CHUNK = 1 << 20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode_text(data: bytes, where: str, report: Report, encoding: str | None = None) -> str:
    found = find_encoding(lambda: io.BytesIO(data), where, report, encoding)
    return data.decode(found).lstrip("\ufeff")


def text_lines(opener: Opener, encoding: str, where: str = "") -> Iterator[str]:
    """Each ends in a plain line feed. Without a byte-order mark or DOS's mark of the end."""
    with io.TextIOWrapper(opener(), encoding) as file:
        lines = iter(lambda: file.readline(MOST_LINE_MEGABYTES * MEGABYTE + 1), "")
        for number, line in enumerate(lines, 1):
            if len(line) > MEGABYTE:
                require_at_most(len(line), MOST_LINE_MEGABYTES, f"{where} line {number}".strip())
            yield line.lstrip("\ufeff").rstrip("\x1a")


def find_encoding(opener: Opener, where: str, report: Report, encoding: str | None = None) -> str:
    """The given one, else the byte-order mark's, else UTF-8, else a reported guess."""
    with opener() as file:
        known = encoding or _marked(file.read(16))
    try:
        line = _first_bad_line(opener, known or "utf-8")
    except LookupError as error:
        raise invalid("--encoding", _("There is no encoding “%(name)s”.", name=known)) from error
    if not line:
        return known or "utf-8"
    if not known and not _mostly_utf8(sample := _sample(opener)):
        known = guess_code_page(sample, where)
        if not (line := _first_bad_line(opener, known)):
            message = _(
                "Not UTF-8, so read as %(name)s. If letters look wrong, use --encoding.", name=known
            )
            report.warn(where, message)
            return known
    message = _(
        "This is not %(name)s text. Name its encoding with --encoding.", name=known or "utf-8"
    )
    raise invalid(f"{where} line {line}", message)


def _first_bad_line(opener: Opener, encoding: str) -> int:
    """0 if all of it can be decoded."""
    "".encode(encoding)  # refuses codecs that are not for text, such as zlib
    decoder, line = codecs.getincrementaldecoder(encoding)(), 1
    with opener() as file:
        try:
            while chunk := file.read(_CHUNK):
                line += decoder.decode(chunk).count("\n")
            decoder.decode(b"", final=True)
        except UnicodeDecodeError as error:
            return line + error.object.count(b"\n", 0, error.start)
        except UnicodeError:
            return line
    return 0


def _sample(opener: Opener) -> bytes:
    """A small file whole; of a large one, the first parts that are not plain ASCII."""
    with opener() as file:
        if len(sample := file.read(_CHUNK)) < _CHUNK:
            return sample
        file.seek(0)
        lines = iter(lambda: file.readline(_CHUNK), b"")
        return b"".join(islice((line for line in lines if not line.isascii()), 500))


def _marked(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in a header of ASCII letters: every other byte is zero.
    for half, encoding in ((data[1:16:2], "utf-16-le"), (data[:16:2], "utf-16-be")):
        if half == bytes(8):
            return encoding
    return None


def _mostly_utf8(data: bytes) -> bool:
    """A guess would then garble all its good letters for the sake of a few bad bytes."""
    text = data.decode("utf-8", "replace")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return text.count("\ufffd") * 2 < beyond_ascii
