"""Carries a change over to another version of a document that is a table of independent entries."""

from typing import Any

import msgspec

from .documents import KINDS, Key

MERGED_KINDS = ("settings", "fields", "labels")
_ABSENT = object()


def carried_over(key: Key, base: Any, mine: Any, theirs: Any) -> Any:
    """`theirs`, with each entry that `mine` changed from `base`."""
    plain = (msgspec.json.decode(msgspec.json.encode(one or {})) for one in (base, mine, theirs))
    return msgspec.convert(_merge(*plain), KINDS[key.kind])


def _merge(base: Any, mine: Any, theirs: Any) -> Any:
    if mine == base:
        return theirs
    if not all(isinstance(one, dict) for one in (base, mine, theirs)):
        return mine
    merged = {
        name: _merge(*(one.get(name, _ABSENT) for one in (base, mine, theirs)))
        for name in {**theirs, **mine}
    }
    return {name: value for name, value in merged.items() if value is not _ABSENT}
