"""Names a faulty stored file by everything that refers to it."""

from collections.abc import Iterator, Mapping

from solander.messages import N_, _
from solander.store.database import reading
from solander.store.folder import data_folder
from solander.store.references import Reference, references

from .findings import Finding
from .fixity import DAMAGED, MISSING, UNREADABLE

PROBLEMS = {
    MISSING: N_("The file is missing."),
    DAMAGED: N_("The file does not match its checksum."),
    UNREADABLE: N_("The file cannot be read."),
}
_OF_ITEMS = ("item", "revision", "bin")


def file_faults(verdicts: Mapping[str, str]) -> Iterator[Finding]:
    """For these files, and for those that something needs and that are not there."""
    blobs, holders = data_folder().blobs, dict[str, dict[tuple[str, str], Reference]]()
    with reading():
        for one in references():
            if one.sha256 in verdicts or (one.needed and not blobs.path(one.sha256).is_file()):
                holders.setdefault(one.sha256, {}).setdefault((one.key, one.name), one)
    for sha256 in sorted({*verdicts, *holders}):
        found = list(holders.get(sha256, {}).values())
        fault, named = verdicts.get(sha256, MISSING), [one for one in found if one.needed]
        if named or fault != MISSING:
            for one in named or found or [Reference(sha256, "")]:
                yield _finding(one, fault)


def _finding(one: Reference, fault: str) -> Finding:
    path = data_folder().blobs.path(one.sha256).relative_to(data_folder().path).as_posix()
    holder = ", ".join(filter(None, (f"{one.holder} {one.key}".strip(), one.name)))
    where = f"{holder} ({path})" if holder else path
    item = one.key if one.holder in _OF_ITEMS else ""
    return Finding("files", where, _(PROBLEMS[fault]), item, one.name, one.sha256)
