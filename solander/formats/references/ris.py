"""RIS, as reference managers and databases write it, and as it arrives when it is pasted.

Not by rispy, which silently drops an entry that follows a byte-order mark or lacks its last line.
"""

import re
from itertools import takewhile

from .reference import Reference, joined, partial_date

Tags = dict[str, list[str]]

BEGINNING = re.compile(r"^[ \t\ufeff]*TY[ \t\xa0]+[-–—]", re.MULTILINE)
_TAGGED = re.compile(r"([A-Z][A-Z0-9])\s{1,2}[-–—](?:\s(.*))?")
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
    entries: list[Tags] = []
    last: list[str] | None = None  # None between entries
    for line in (one.strip().lstrip("\ufeff") for one in re.split(r"\r\n?|\n", text)):
        found = _TAGGED.fullmatch(line)
        tag, content = (found[1], found[2] or "") if found else ("", line)
        if tag == "TY":
            entries.append({})
        elif last is None or tag == "ER":
            last = None
            continue
        if tag:
            last = entries[-1].setdefault(tag, [])
        if last is not None and content:
            last.append(content.strip() if tag else f"\n{content}")
    return [_reference(tags) for tags in entries]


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
    )


def _date(published: str, day: str) -> str:
    """DA is 2024/05/31/ by the standard. Web of Science writes MAY 31, or 2024 MAY 31."""
    year, other = (re.split(r"[\s/-]+", text.strip())[:3] for text in (published, day))
    if other[0][:1].isalpha():
        other = [year[0], *other[:2]]
    first, second = partial_date(*year), partial_date(*other)
    return second if second.startswith(first) else first
