"""How far the commit of a batch has come.

Nobody can read a transaction before it ends, so this is kept in a file. There is one writer at a
time, and so one file.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from ..folder import data_folder


def _path() -> Path:
    return data_folder().path / "applying"


def gauged(batch: str, statements: Sequence[str]) -> Iterator[str]:
    """The statements, noting after each what share of them has run."""
    for done, statement in enumerate(statements, 1):
        yield statement
        _note(f"{batch} {100 * done // (len(statements) + 1)}")  # the last step is the commit


def _note(text: str) -> None:
    with suppress(OSError):  # no reason to lose the batch
        draft = _path().with_suffix(".new")
        draft.write_text(text, encoding="ascii")
        draft.replace(_path())


def reset() -> None:
    """Within a transaction, so that no other batch is being written."""
    with suppress(OSError):
        _path().unlink()


def percent_of(batch: str) -> int:
    with suppress(OSError, ValueError):
        name, percent = _path().read_text(encoding="ascii").split()
        return int(percent) if name == batch else 0
    return 0
