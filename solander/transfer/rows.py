"""What a row of a table does to an item that exists: it changes its columns and nothing else."""

from collections.abc import Mapping, Sequence

from msgspec.structs import replace

from solander.formats.batch_csv import cells_of
from solander.formats.incoming import Column
from solander.store.records import Metadata, Value, Values


def metadata_after_row(
    stored: Metadata, given: Mapping[str, Sequence[Value]], cells: Mapping[Column, str]
) -> dict[str, Values]:
    metadata, exported = dict(stored), cells_of(stored)
    for (field, language), cell in cells.items():
        # A cell as we would export it is untouched, even if reading it again would lose something.
        if cell != exported.get((field, language), ""):
            new = [value for value in given[field] if value.language == language]
            metadata[field] = _replaced(metadata.get(field, ()), language, new)
    return metadata


def _replaced(values: Values, language: str | None, new: list[Value]) -> Values:
    """The values of one language give way to new ones; those of others keep their places."""
    waiting = _with_levels([value for value in values if value.language == language], new)
    result = []
    for value in values:
        if value.language != language:
            result.append(value)
        elif waiting:
            result.append(waiting.pop(0))
    return (*result, *waiting)


def _with_levels(old: list[Value], new: list[Value]) -> list[Value]:
    """A table has no security levels, and correcting a restricted value must not publish it."""
    texts = {value.text for value in new}
    corrected = max((value.level for value in old if value.text not in texts), default=0)
    levels = {value.text: value.level for value in sorted(old, key=lambda value: value.level)}
    return [replace(value, level=levels.get(value.text, corrected)) for value in new]
