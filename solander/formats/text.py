"""The one place where bytes become text."""

import codecs

from solander.errors import Report, invalid
from solander.messages import _

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode_text(data: bytes, where: str, report: Report, encoding: str | None = None) -> str:
    """By the given encoding, else the byte-order mark, else UTF-8, else a reported guess."""
    known = encoding or _marked(data)
    try:
        return data.decode(known or "utf-8").lstrip("\ufeff")
    except LookupError as error:
        raise invalid("--encoding", _("There is no encoding “%(name)s”.", name=known)) from error
    except UnicodeDecodeError as error:
        if known or _mostly_utf8(data):
            line = data.count(b"\n", 0, error.start) + 1
            message = _(
                "This is not %(name)s text. Name its encoding with --encoding.", name=error.encoding
            )
            raise invalid(f"{where} line {line}", message) from error
    guess = _guess(data, where)
    message = _(
        "Not UTF-8, so read as %(name)s. If letters look wrong, use --encoding.", name=guess
    )
    report.warn(where, message)
    return data.decode(guess)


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


def _guess(data: bytes, where: str) -> str:
    from charset_normalizer import from_bytes  # slow to load, and seldom needed

    matches = from_bytes(data)
    best = matches.best()
    # On short Western text the guess is often a neighbouring code page, which garbles it.
    western = [match for match in matches if "cp1252" in match.could_be_from_charset]
    if best is None or (western and western[0].chaos <= best.chaos + 0.05):
        try:
            data.decode("cp1252")
        except UnicodeDecodeError as error:
            raise invalid(where, _("Its encoding is unclear. Name it with --encoding.")) from error
        return "cp1252"
    return best.encoding
