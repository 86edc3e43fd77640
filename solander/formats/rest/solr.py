"""The conditions of a Solr query that are about an item's state, and not about its words."""

import re
from datetime import UTC, datetime, timedelta
from math import ceil, floor

from .parameters import Refused

SAVED = "lastModified"
ALWAYS = (0, 2**32)

_STATE = re.compile(
    rf"[+(\s]*(-|NOT )?({SAVED}|withdrawn|discoverable|archived):"
    r"\s*(true|false|[\[{][^\]}]*[\]}])[)\s]*"
)
_GROUP = re.compile(r'"[^"]*"|\([^()"]*\)')
_AND, _OR = re.compile(r"\s(?:AND|&&)\s"), re.compile(r"\s(?:OR|\|\|)\s")
_RANGE = re.compile(r"([\[{])\s*(\S+)\s+TO\s+(\S+?)\s*([\]}])")
_NOW = re.compile(r"NOW(?:-(\d{1,4})(MINUTE|HOUR|DAY)S?)?(/DAY)?", re.ASCII)


def lifted(query: str) -> tuple[str, list[tuple[str, str, str]]]:
    """The query without them, and each as a filter. They must be joined by AND."""
    outline, more = query, 1
    while more:
        outline, more = _GROUP.subn(lambda found: "_" * len(found[0]), outline)
    cuts = [0, *(at for found in _AND.finditer(outline) for at in found.span()), len(query)]
    parts = [query[start:end] for start, end in zip(cuts[::2], cuts[1::2], strict=True)]
    found = [None if _OR.search(outline) else _STATE.fullmatch(part) for part in parts]
    rest = " AND ".join(part for part, state in zip(parts, found, strict=True) if not state)
    if f"{SAVED}:" in rest:
        raise Refused(f"query: write {SAVED}:[time TO time], and join it to the rest by AND.", 422)
    return rest, [(one[2], one[3], "notequals" if one[1] else "equals") for one in found if one]


def seconds_in(span: str) -> tuple[int, int]:
    """The first and the last second of a range, in Unix time."""
    if not (found := _RANGE.fullmatch(span)):
        raise Refused(f"{SAVED}: give a range, such as [2024-05-01T00:00:00Z TO *].", 422)
    first, last = ALWAYS
    if (low := _moment(found[2])) is not None:
        first = ceil(low) if found[1] == "[" else floor(low) + 1
    if (high := _moment(found[3])) is not None:
        last = floor(high) if found[4] == "]" else ceil(high) - 1
    return first, last


def _moment(bound: str) -> float | None:
    bound = bound.replace("\\", "").strip('"')
    if bound == "*":
        return None
    if found := _NOW.fullmatch(bound):
        back = timedelta(**{f"{found[2].lower()}s": int(found[1])}) if found[1] else timedelta()
        seconds = (datetime.now(UTC) - back).timestamp()
        return seconds - seconds % 86400 if found[3] else seconds
    try:
        time = datetime.fromisoformat(bound)
        return time.replace(tzinfo=time.tzinfo or UTC).timestamp()
    except (ValueError, OverflowError):
        raise Refused(f"{SAVED}: “{bound}” is not a time like 2024-05-01T00:00:00Z.", 422) from None
