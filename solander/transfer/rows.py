"""What a row of a table does to an item that exists: it changes its columns and nothing else."""

from collections.abc import Mapping, Sequence

from solander.access.levels import keep_levels
from solander.formats.batch_csv import cells_of, column_language
from solander.formats.incoming import Column
from solander.store.records import Metadata, Value, Values


def metadata_after_row(
    stored: Metadata, given: Mapping[str, Sequence[Value]], cells: Mapping[Column, str]
) -> dict[str, Values]:
    metadata, exported = dict(stored), cells_of(stored)
    for field in dict.fromkeys(field for field, _language in cells):
        old = values = stored.get(field, ())
        languages = {language for name, language in cells if name == field}
        # A cell as we would export it is untouched, even if reading it again would lose something.
        changed = [one for one in languages if cells[field, one] != exported.get((field, one), "")]
        for language in sorted(changed, key=str):
            values = _replaced(
                values, language, [v for v in given[field] if v.language == language]
            )
        if changed:
            metadata[field] = keep_levels(old, values)
    return metadata


def _replaced(values: Values, language: str | None, new: list[Value]) -> Values:
    """The values of one language give way to new ones; those of others keep their places."""
    old = [value.text for value in values if column_language(value) == language]
    gone = set(old) - {value.text for value in new} if len(new) < len(old) else set()
    result = []
    for value in values:
        if column_language(value) != language:
            result.append(value)
        elif new and value.text not in gone:
            result.append(new.pop(0))
    return (*result, *new)


def out_of_step(
    before: Metadata, after: Metadata, groups: Mapping[str, tuple[str, ...]]
) -> list[str]:
    """Members of nested groups that were left as they were while their parent's values moved."""
    members = []
    for parent, *others in set(groups.values()):
        old, new = ([value.text for value in one.get(parent, ())] for one in (before, after))
        if any(text != was and text in old for was, text in zip(old, new, strict=False)):
            members += [
                name for name in others if name in before and before[name] == after.get(name)
            ]
    return sorted(members)
