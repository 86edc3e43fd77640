"""The kinds of site document, and their shipped defaults."""

from collections.abc import Mapping
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import msgspec

from solander.registry import OptionValue

from . import discovery, labels, navigation
from .deposit.types import DepositMapping, Form, Input, Process, StepSpec
from .fields import Schema
from .kinds import Key as Key
from .layout.rules import Restriction
from .layout.types import Layout
from .lists import ValueList
from .profiles import Profile
from .queries import StoredQuery
from .themes import kinds as themes

DEFAULTS = Path(__file__).parent / "defaults"

DESCRIBED = themes.KINDS | navigation.KINDS | labels.KINDS | discovery.KINDS
KINDS: dict[str, Any] = {
    "settings": dict[str, OptionValue],
    "fields": Schema,
    "layout": Layout,  # named by entity type
    "restrictions": tuple[Restriction, ...],  # likewise; what earlier layouts left restricted
    "query": StoredQuery,  # named <entity type>.<box>
    "profile": Profile,
    "list": ValueList,
    "input": Input,  # these and lists can be a place's own: see deposit/shelf.py
    "form": Form,
    "step": StepSpec,
    "process": Process,
    "mapping": DepositMapping,
    **{name: kind.type for name, kind in DESCRIBED.items()},
}


SETTINGS = Key("settings")
SCHEMA = Key("fields")
GENERIC_LAYOUT = Key("layout", "@other")

# None in place of a document stands for its shipped default, or for none at all.
Documents = Mapping[Key, Any]


def encode(document: object) -> str | None:
    return None if document is None else msgspec.json.encode(document).decode()


def decode(key: Key, body: str | None) -> Any:
    if body is None:
        return None
    return (
        _decode_list(body)
        if key.kind == "list"
        else msgspec.json.decode(body, type=KINDS[key.kind])
    )


@lru_cache(maxsize=4)
def _decode_list(body: str) -> ValueList:
    """A list can be long, and one request reads the draft's several times."""
    return msgspec.json.decode(body, type=ValueList)


@cache
def shipped_files() -> dict[Key, Path]:
    return {Key(path.parent.name, path.stem): path for path in sorted(DEFAULTS.glob("*/*.yaml"))}


def shipped(key: Key) -> Any:
    return _read_shipped(key) if key in shipped_files() else None


@cache
def _read_shipped(key: Key) -> Any:
    return msgspec.yaml.decode(shipped_files()[key].read_bytes(), type=KINDS[key.kind])
