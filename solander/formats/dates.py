"""Dates as spreadsheets and people spell them."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta

_ISO = re.compile(r"\d{4}(-\d\d(-\d\d(T\S+)?)?)?")
_TWO_WAYS = re.compile(r"(\d\d?)[/-](\d\d?)[/-]\d\d(\d\d)?")
_TWO_YEARS = re.compile(r"\d\d(\d\d)/(\d\d)")
_TIMED = re.compile(r"(.+) ([01]?\d|2[0-3]):([0-5]\d)(:[0-5]\d)?")
_WEEKDAY = re.compile(r"^(mon|tues|wednes|thurs|fri|satur|sun)day,? ", re.IGNORECASE)
_SHORTENED = re.compile(r"(?<=[a-z]{3})\.|(?<=sep)t\b\.?", re.IGNORECASE)  # Apr., Sept
_SERIAL = re.compile(r"[2-5]\d{4}")  # days, as a spreadsheet counts them: 1954 to 2064
_ORDINAL = re.compile(r"(?<=\d)(st|nd|rd|th)\b")
_MIDNIGHT = re.compile(r"(?<=\d)(\.0| 0?0:00(:00)?)$")
_YEARS_AHEAD = 10  # a two-digit year beyond that is of the last century
_DAYS = (
    *("%Y/%m/%d", "%Y-%m-%d", "%Y.%m.%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d-%m-%Y"),
    *("%d-%b-%y", "%d-%b-%Y", "%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y"),
    *("%d.%m.%y", "%d/%m/%y", "%m/%d/%y"),
)
_MONTHS = ("%Y/%m", "%Y-%m", "%m/%Y", "%b-%y", "%b-%Y", "%b %Y", "%B %Y")
_TERMS = ("dcterms.issued", "dcterms.available", "dcterms.created", "dcterms.modified")


def is_date_field(field: str) -> bool:
    return ".date" in field or field.endswith("Date") or field in _TERMS


def is_ambiguous(text: str) -> bool:
    """As 3/4/2009 is: March or April."""
    found = _TWO_WAYS.fullmatch(text.partition(" ")[0])
    return bool(
        found and int(found[1]) != int(found[2]) and max(int(found[1]), int(found[2])) <= 12
    )


def iso_date(text: str) -> str | None:
    """At the precision given. None if it is no date, or could be two."""
    if _ISO.fullmatch(text):
        return text
    plain = _SHORTENED.sub("", _WEEKDAY.sub("", text))
    plain = _MIDNIGHT.sub("", _ORDINAL.sub("", plain).replace(",", " "))
    if not (timed := _TIMED.fullmatch(plain)):
        return _without_time(plain)
    day = _without_time(timed[1].strip()) or ""
    return f"{day}T{timed[2]:0>2}:{timed[3]}{timed[4] or ':00'}" if len(day) == 10 else None


def _without_time(plain: str) -> str | None:
    if _ISO.fullmatch(plain):
        return plain
    if (years := _TWO_YEARS.fullmatch(plain)) and int(years[1]) + 1 == int(years[2]):
        return None  # 2009/10 is an academic year as likely as an October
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
