"""Pictures and text made from files. They are reached only by way of a file that one may read."""

from collections.abc import Collection

from msgspec import Struct

from .database import among, run


class Derived(Struct, frozen=True):
    thumbnail: str | None = None
    preview: str | None = None
    text: str | None = None
    error: str = ""


def derived_from(sources: Collection[str]) -> dict[str, Derived]:
    rows = among(
        "SELECT source, thumbnail, preview, text, error FROM derivative WHERE source IN", sources
    )
    return {row[0]: Derived(*row[1:]) for row in rows}


def keep_derived(source: str, derived: Derived) -> None:
    run(
        "INSERT INTO derivative (source, thumbnail, preview, text, error)"
        " VALUES (?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
        source,
        derived.thumbnail,
        derived.preview,
        derived.text,
        derived.error,
    )
