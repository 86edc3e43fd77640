"""Validators: what a field's `checks` name."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from urllib.parse import urlsplit

from solander.messages import N_, _, ngettext
from solander.registry import Registry

Judge = Callable[[str, str], str]  # given the text and the argument, says what is wrong

PATTERN_SECONDS = 0.05
NUMBER = re.compile(r"[+-]?(\d+(\.\d+)?|\.\d+)", re.ASCII)
_DAY = re.compile(r"\d{4}(-\d\d){0,2}", re.ASCII)
_RANGE = re.compile(r"(?:(\d{0,9}) *- *)?(\d{0,9})", re.ASCII)


@dataclass(frozen=True)
class Validator:
    check: Judge
    label: str
    argument: str = ""  # what its argument looks like; empty if it takes none
    problem_with: Callable[[str], str] = lambda argument: ""


validators: Registry[Validator] = Registry("validator")


def validator(
    name: str,
    *,
    label: str = "",
    argument: str = "",
    problem_with: Callable[[str], str] = lambda argument: "",
    replace: bool = False,
) -> Callable[[Judge], Judge]:
    def register(check: Judge) -> Judge:
        entry = Validator(check, label or name, argument, problem_with)
        validators.add(name, entry, replace=replace)
        return check

    return register


def complaint(name: str, argument: str, text: str) -> str:
    """An unknown validator, or one with a bad argument, is no fault of whoever typed the text."""
    found = validators.get(name)
    return found.check(text, argument) if found and not found.problem_with(argument) else ""


def _bad_range(argument: str) -> str:
    found = _RANGE.fullmatch(argument.strip())
    if found and any(found.groups()) and not (found[2] and int(found[1] or 0) > int(found[2])):
        return ""
    return _("Write a length as 3-200, 3- or -200.")


@validator("length", label=N_("Length"), argument="3-200", problem_with=_bad_range)
def _length(text: str, argument: str) -> str:
    least, _dash, most = (part.strip() for part in argument.rpartition("-"))
    if least and len(text) < int(least):
        return ngettext(
            "Write at least %(count)d character.",
            "Write at least %(count)d characters.",
            int(least),
        )
    if most and len(text) > int(most):
        return ngettext(
            "Write at most %(count)d character. This has %(length)d.",
            "Write at most %(count)d characters. This has %(length)d.",
            int(most),
            length=len(text),
        )
    return ""


def _bad_limit(argument: str) -> str:
    known = NUMBER.fullmatch(argument) or _DAY.fullmatch(argument)
    return "" if known else _("A limit is a number, or a date such as 2024-05-31.")


def _beyond(text: str, limit: str, side: int) -> bool:
    """Dates are compared as far as both go. What cannot be compared is beyond any limit."""
    if NUMBER.fullmatch(text) and NUMBER.fullmatch(limit):
        return Decimal(text).compare(Decimal(limit)) == side
    if _DAY.fullmatch(day := text.partition("T")[0]) and _DAY.fullmatch(limit):
        day, limit = day[: len(limit)], limit[: len(day)]
        return (day > limit) - (day < limit) == side
    return True


@validator("minimum", label=N_("Minimum"), argument="1", problem_with=_bad_limit)
def _minimum(text: str, limit: str) -> str:
    return _("This must be at least %(limit)s.", limit=limit) if _beyond(text, limit, -1) else ""


@validator("maximum", label=N_("Maximum"), argument="100", problem_with=_bad_limit)
def _maximum(text: str, limit: str) -> str:
    return _("This must be at most %(limit)s.", limit=limit) if _beyond(text, limit, 1) else ""


def _bad_pattern(pattern: str) -> str:
    import regex

    # The time limit does not cover compiling, which spells out each counted repeat.
    size = 1
    for count in re.findall(r"\{(\d{1,12})", pattern):
        size *= max(int(count), 1)
    if size > 100_000 and re.search(r"\)\{|\{\d{5}", pattern):
        return _("This pattern repeats too much.")
    try:
        regex.compile(pattern)
    except (regex.error, RecursionError, OverflowError) as error:
        return _("This is not a regular expression: %(cause)s.", cause=error)
    return "" if pattern else _("Give a regular expression.")


@validator("pattern", label=N_("Pattern"), argument="[A-Z]{2}-[0-9]+", problem_with=_bad_pattern)
def _pattern(text: str, pattern: str) -> str:
    import regex

    try:
        fits = regex.fullmatch(pattern, text, timeout=PATTERN_SECONDS)
    except TimeoutError:
        return _("This took too long to check. Shorten it, or tell the repository's managers.")
    return "" if fits else _("This is not in the form that is asked for.")


@validator("email", label=N_("Email address"))
def _email(text: str, _argument: str) -> str:
    fits = len(text) < 255 and re.fullmatch(r"[^\s@<>,;]+@[\w-]+(\.[\w-]+)+", text)
    return "" if fits else _("Write an email address such as name@example.org.")


@validator("url", label=N_("Web address"))
def _url(text: str, _argument: str) -> str:
    try:
        parts = urlsplit(text)
        fits = parts.scheme in ("http", "https", "ftp") and parts.hostname and parts.port != 0
    except ValueError:
        fits = False
    whole = fits and len(text.split()) == 1
    return "" if whole else _("Write a web address such as https://example.org/page.")


@validator("doi", label=N_("DOI"))
def _doi(text: str, _argument: str) -> str:
    fits = re.fullmatch(r"(?i)(doi:|https?://(dx\.)?doi\.org/)?10\.[0-9]{4,9}(\.[0-9]+)*/\S+", text)
    return "" if fits else _("Write a DOI such as 10.1234/abc.567.")


def _digits(text: str, shape: str) -> list[int]:
    """Empty unless it has that shape. X stands for ten."""
    bare = re.sub(r"[- ]", "", text.upper())
    return [10 if c == "X" else int(c) for c in bare] if re.fullmatch(shape, bare, re.ASCII) else []


def _elevens(digits: list[int]) -> bool:
    return bool(digits) and sum(n * d for n, d in enumerate(reversed(digits), 1)) % 11 == 0


@validator("issn", label=N_("ISSN"))
def _issn(text: str, _argument: str) -> str:
    fits = _elevens(_digits(text, r"\d{7}[\dX]"))
    return "" if fits else _("This is not an ISSN. Check its 8 digits, as in 2049-3630.")


@validator("isbn", label=N_("ISBN"))
def _isbn(text: str, _argument: str) -> str:
    long = _digits(text, r"97[89]\d{10}")
    fits = long and (sum(long[::2]) + 3 * sum(long[1::2])) % 10 == 0
    if fits or _elevens(_digits(text, r"\d{9}[\dX]")):
        return ""
    return _("This is not an ISBN. Check its 10 or 13 digits.")


@validator("orcid", label=N_("ORCID iD"))
def _orcid(text: str, _argument: str) -> str:
    digits = _digits(re.sub(r"(?i)^(https?://)?orcid\.org/", "", text), r"\d{15}[\dX]")
    fits = sum(digit << place for place, digit in enumerate(reversed(digits))) % 11 == 1
    return "" if fits else _("This is not an ORCID iD. Check its 16 digits.")
