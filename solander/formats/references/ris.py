"""RIS, as reference managers and databases write it, and as it arrives when it is pasted.

Not by rispy, which silently drops an entry that follows a byte-order mark or lacks its last line.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import takewhile

from solander.errors import Report
from solander.messages import _

from ..dates import iso_date
from .reference import Reference, joined, partial_date

Tags = dict[str, list[str]]

BEGINNING = re.compile(r"^[ \t\ufeff]*TY[ \t\xa0]+[-–—]", re.MULTILINE)
_TAGGED = re.compile(r"([A-Z][A-Z0-9])\s{1,2}[-–—](?:\s(.*))?")
_SMALL = re.compile(r"([A-Za-z][a-z0-9])  -(?: (.*))?")
_TYPES = {
    **dict.fromkeys(("JOUR", "EJOUR", "JFULL", "INPR"), "Journal article"),
    **dict.fromkeys(("BOOK", "EBOOK", "EDBOOK"), "Book"),
    **dict.fromkeys(("CHAP", "ECHAP"), "Book chapter"),
    **dict.fromkeys(("CONF", "CPAPER"), "Conference paper"),
    "THES": "Thesis",
    "RPRT": "Report",
    "DATA": "Dataset",
    "COMP": "Software",
    "PAT": "Patent",
}


def read_ris(text: str) -> list[Reference]:
    return [entry for _line, entry in ris_entries(re.split(r"\r\n?|\n", text), "", Report())]


def ris_entries(
    lines: Iterable[str], source: str, report: Report
) -> Iterator[tuple[int, Reference]]:
    """Each with the line that it begins on."""
    tags: Tags | None = None  # None between entries
    last: list[str] = []
    start = 0
    for number, line in enumerate(lines, 1):
        tag, content = _tagged(line.strip().lstrip("\ufeff"))
        if tags is not None and tag in ("TY", "ER"):
            yield from _finished(tags, start, source, report, ended=tag == "ER")
            tags = None
        if tag and tag != "ER":
            if tags is None:
                tags, start = {}, number
            last = tags.setdefault(tag, [])
        if tags is not None and content:
            last.append(content if tag else f"\n{content}")
    if tags is not None:
        yield from _finished(tags, start, source, report, ended=False)


def _tagged(line: str) -> tuple[str, str]:
    """A tag in small letters counts only in the exact form, since it could be a word."""
    found = _TAGGED.fullmatch(line) or _SMALL.fullmatch(line)
    return (found[1].upper(), (found[2] or "").strip()) if found else ("", line)


def _finished(
    tags: Tags, line: int, source: str, report: Report, *, ended: bool
) -> Iterator[tuple[int, Reference]]:
    where = f"{source} line {line}"
    if "TY" not in tags:
        report.error(where, _("This entry does not begin like “TY  - JOUR”."))
        return
    if not ended:
        message = _("This entry does not end with “ER  -”, so it may be cut short.")
        report.tolerate(where, message, _("It is added."))
    yield line, _reference(tags)


def _reference(tags: Tags) -> Reference:
    def each(*names: str) -> list[str]:
        """EndNote gives further values on lines without a tag."""
        return next((tags[name] for name in names if tags.get(name)), [])

    def one(*names: str) -> str:
        """There, such a line continues the text."""
        first, *rest = each(*names) or [""]
        return first + "".join(takewhile(lambda text: text.startswith("\n"), rest))

    kind = _TYPES.get(one("TY").upper(), "")
    whole = kind in ("Book", "Thesis", "Report")  # SP is then its length, and T2 its series
    return Reference(
        type=kind,
        title=one("TI", "T1", "CT") or (one("BT") if whole else ""),
        other_titles=each("TT"),
        authors=each("AU", "A1"),
        editors=each("ED", "A2"),
        issued=_date(one("PY", "Y1"), one("DA")),
        publisher=one("PB", "PU"),
        container="" if whole else one("T2", "JF", "JO", "BT", "JA"),
        volume=one("VL"),
        issue=one("IS"),
        pages="" if whole else joined("-", one("SP"), one("EP") * ("-" not in one("SP"))),
        doi=one("DO") or next((url for url in each("UR") if "doi.org/" in url), ""),
        numbers=() if kind == "Report" else each("SN"),
        abstract=one("AB", "N2"),
        keywords=[word for line in each("KW") for word in line.split(";")],
        language=one("LA"),
        links=[url.strip() for url in each("UR")],
    )


def _date(published: str, day: str) -> str:
    """DA is 2024/05/31/ by the standard. Web of Science writes MAY 31, or 2024 MAY 31."""
    published, day = (iso_date(text) or text for text in (published, day))
    year, other = (re.split(r"[\s/-]+", text.strip())[:3] for text in (published, day))
    if other[0][:1].isalpha():
        other = [year[0], *other[:2]]
    first, second = partial_date(*year), partial_date(*other)
    return second if second.startswith(first) else first
