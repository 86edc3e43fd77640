"""Metadata values from the parts that DSpace's XML formats give them in."""

import re
from collections.abc import Iterable

from solander.store.records import ACCEPTED, NO_CONFIDENCE, Value, as_uuid

_CONFIDENCES = {"ACCEPTED": 600, "UNCERTAIN": 500, "AMBIGUOUS": 400, "NOTFOUND": 300}
_CONFIDENCES |= {"FAILED": 200, "REJECTED": 100, "NOVALUE": 0, "UNSET": -1}


def field_name(schema: str, element: str, qualifier: str = "") -> str:
    return f"{schema}.{element}" + ("" if qualifier.lower() in ("", "none") else f".{qualifier}")


def value_of(text: str, language: str = "", authority: str = "", confidence: str = "") -> Value:
    """The confidence is a number or DSpace's name for one. Without it, an authority is meant."""
    usual = ACCEPTED if authority else NO_CONFIDENCE
    is_number = re.fullmatch(r"-?[0-9]{1,9}", confidence)
    return Value(
        text,
        None if language.lower() in ("", "*", "none") else language,
        as_uuid(authority) or authority or None,
        int(confidence) if is_number else _CONFIDENCES.get(confidence.upper(), usual),
    )


def gathered(pairs: Iterable[tuple[str, Value]]) -> dict[str, list[Value]]:
    """By field, in their order, and without empty ones."""
    metadata: dict[str, list[Value]] = {}
    for field, value in pairs:
        if value.text:
            metadata.setdefault(field, []).append(value)
    return metadata
