"""A UUID for every file, and the names that a file had in an old DSpace.

A file's own UUID is stored nowhere. It is the first eight digits of its item's UUID, by which the
item is found, then a digest of that whole UUID, then the file's number.
"""

from hashlib import sha256

from .database import run
from .identifiers import assign
from .records import as_uuid

MOST_FILES = 1_000_000  # the highest number that an import may bring


def file_uuid(item: str, number: int) -> str:
    """The same in every copy of the repository."""
    digest = sha256(item.encode()).hexdigest()
    middle = f"{digest[:4]}-8{digest[4:7]}-8{digest[7:10]}-{digest[10:14]}"  # version 8
    return f"{item[:8]}-{middle}{number:08x}"


def own_number(item: str, key: str) -> int:
    """The number of the file, if `key` is the own UUID of one of this item's. Otherwise 0."""
    number = int(key[-8:], 16) if as_uuid(key) == key else 0
    return number if number <= MOST_FILES and file_uuid(item, number) == key else 0


def keep_former(item: str, number: int, *, key: str = "", sequence: int | None = None) -> None:
    """For importers. `key` is the UUID or the number that DSpace knew the bitstream by."""
    for name in names_to_keep(item, number, key=key, sequence=sequence):
        assign(name, item)


def names_to_keep(
    item: str, number: int, *, key: str = "", sequence: int | None = None
) -> list[str]:
    """The identifiers that `keep_former` would add."""
    names = (key.lower(), "" if sequence is None else f"{item}#{sequence}")
    return [f"file {name} {number}" for name in names if name and not _former(name)]


def find_file(key: str) -> tuple[str, int] | None:
    """Item and number, by its own UUID or a former key. Only the gate knows if it is there."""
    key = key.lower()
    if not (as_uuid(key) == key or key.isdecimal()):
        return None
    if (former := _former(key)) or key.isdecimal():
        return former
    number, start = int(key[-8:], 16), key[:9]
    near = run("SELECT uuid FROM item WHERE uuid > ? AND uuid < ?", start, f"{start}g")
    return next(((item, number) for (item,) in near if file_uuid(item, number) == key), None)


def former_number(item: str, sequence: int) -> int | None:
    """The number of the file that had this sequence number."""
    found = _former(f"{item}#{sequence}")
    return found[1] if found else None


def former_names(item: str) -> tuple[dict[int, str], dict[int, int]]:
    """By their numbers here, the UUIDs and the sequence numbers that its files had."""
    uuids, sequences = {}, {}
    for (row,) in run("SELECT name FROM identifier WHERE uuid = ? AND name LIKE 'file %'", item):
        name, _space, number = row.removeprefix("file ").rpartition(" ")
        if as_uuid(name):
            uuids[int(number)] = name
        elif (sequence := name.removeprefix(f"{item}#")) != name:
            sequences[int(number)] = int(sequence)
    return uuids, sequences


def _former(name: str) -> tuple[str, int] | None:
    start = f"file {name} "
    rows = run("SELECT uuid, name FROM identifier WHERE name > ? AND name < ?", start, f"{start}~")
    return (rows[0][0], int(rows[0][1].removeprefix(start))) if rows else None
