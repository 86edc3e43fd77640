"""Dates as spreadsheets and people spell them."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta

_ISO = re.compile(r"\d{4}(-\d\d(-\d\d(T\S+)?)?)?")
_TWO_WAYS = re.compile(r"(\d\d?)[/-](\d\d?)[/-]\d\d(\d\d)?")
_SERIAL = re.compile(r"[2-5]\d{4}")  # days, as a spreadsheet counts them: 1954 to 2064
_ORDINAL = re.compile(r"(?<=\d)(st|nd|rd|th)\b")
_MIDNIGHT = re.compile(r"(?<=\d)(\.0| 0?0:00(:00)?)$")
_YEARS_AHEAD = 10  # a two-digit year beyond that is of the last century
_DAYS = (
    *("%Y/%m/%d", "%Y-%m-%d", "%Y.%m.%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d-%m-%Y"),
    *("%d-%b-%y", "%d-%b-%Y", "%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y"),
)
_MONTHS = ("%Y/%m", "%Y-%m", "%m/%Y", "%b-%y", "%b-%Y", "%b %Y", "%B %Y")


def is_date_field(field: str) -> bool:
    return ".date" in field or field.endswith("Date")


def is_ambiguous(text: str) -> bool:
    """As 3/4/2009 is: March or April."""
    found = _TWO_WAYS.fullmatch(text)
    return bool(
        found and int(found[1]) != int(found[2]) and max(int(found[1]), int(found[2])) <= 12
    )


def iso_date(text: str) -> str | None:
    """At the precision given. None if it is no date, or could be two."""
    plain = _MIDNIGHT.sub("", _ORDINAL.sub("", text).replace(",", " "))
    if _ISO.fullmatch(plain):
        return plain
    if _SERIAL.fullmatch(plain):
        return (date(1899, 12, 30) + timedelta(int(plain))).isoformat()
    if is_ambiguous(plain) or len(plain) > 30:
        return None
    for formats, length in ((_DAYS, 10), (_MONTHS, 7)):
        for spelling in formats:
            with suppress(ValueError):
                day = datetime.strptime(plain, spelling).replace(tzinfo=UTC)
                if "%y" in spelling and day.year > datetime.now(UTC).year + _YEARS_AHEAD:
                    day = day.replace(year=day.year - 100)
                return day.isoformat()[:length]
    return None
