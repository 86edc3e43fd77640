"""What reviewers wrote out of the depositor's sight. It is noted, so no later form uncovers it."""

from collections.abc import Iterable

from solander.store.deposits import Work
from solander.store.records import File

CONCEALED = "@concealed "  # with an input's name, a key of `Work.written`
FILES = "@files"  # in place of a field there: the marks of an input's files


def concealed_texts(work: Work, field: str, but: Iterable[str] = ()) -> list[str]:
    """`but` names inputs to leave out."""
    skipped = {CONCEALED + name for name in but}
    keys = (key for key in work.written if key.startswith(CONCEALED) and key not in skipped)
    return [text for key in keys for text in work.written[key].get(field, ())]


def marked_files(work: Work, marks: Iterable[str]) -> list[File]:
    """The same bytes may be there twice. An input describes its file, and adds it last."""
    files = sorted(work.record.files, key=lambda file: bool(file.metadata))
    by_mark = {f"{file.bundle}/{file.sha256}": file for file in files}
    return [by_mark[mark] for mark in marks if mark in by_mark]


def files_in_sight(work: Work, *, reviewing: bool) -> list[File]:
    concealed = [] if reviewing else marked_files(work, concealed_texts(work, FILES))
    return [file for file in work.record.files if file not in concealed]
