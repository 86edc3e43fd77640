"""What the demo and the bulk sample both build records from."""

import io
import random
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import msgspec

from solander.content.derivatives import READABLE, derive
from solander.content.extraction import extract
from solander.content.files import receive
from solander.store.derivatives import keep_derived
from solander.store.records import ACCEPTED, File, Value, Values

Given = str | Value | list[Any] | None


@cache
def university(part: str) -> Any:
    return msgspec.yaml.decode((Path(__file__).parent / "university" / f"{part}.yaml").read_bytes())


def metadata(fields: Mapping[str, Given]) -> dict[str, Values]:
    """From plain texts, values and lists of either."""
    lists = {
        name: given if isinstance(given, list) else [given]
        for name, given in fields.items()
        if given
    }
    return {
        name: tuple(v if isinstance(v, Value) else Value(v) for v in values)
        for name, values in lists.items()
    }


def day_in(rng: random.Random, year: int) -> str:
    return f"{year}-{rng.randint(1, 11):02}-{rng.randint(1, 28):02}"


def link(text: str, uuid: str) -> Value:
    return Value(text, None, uuid, ACCEPTED)


def stored_file(name: str, content: bytes, kind: str, description: str = "") -> File:
    """With its pictures made at once: we drew it ourselves, so it needs no child process."""
    file = receive(
        name,
        io.BytesIO(content),
        metadata=metadata({"dc.type": kind, "dc.description": description}),
    )
    if file.media_type in READABLE:
        keep_derived(file.sha256, derive(file.sha256, file.media_type, extract))
    return file
