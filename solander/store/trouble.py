"""Tells a full disk, and data from a newer release, from the errors that they cause."""

import os
from collections.abc import Iterator

import msgspec

from solander.errors import SolanderError
from solander.messages import _

from .blobs import NO_ROOM, DiskFull

# SQLite gives the last two where a quota or a limit on a file's size is reached.
_SQLITE = ("SQLITE_FULL", "SQLITE_IOERR_WRITE", "SQLITE_IOERR_SHMSIZE")


class NewerData(SolanderError):
    def __init__(self, cause: object) -> None:
        super().__init__(
            _(
                "A stored document was written by a newer Solander. Upgrade. (%(cause)s)",
                cause=cause,
            )
        )


def is_full(error: BaseException) -> bool:
    """The index's errors name their cause only in words."""
    return any(
        isinstance(one, DiskFull)
        or getattr(one, "errno", None) in NO_ROOM
        or getattr(one, "sqlite_errorname", "") in _SQLITE
        or (type(one) is ValueError and any(os.strerror(code) in str(one) for code in NO_ROOM))
        for one in _causes(error)
    )


def is_newer(error: BaseException) -> bool:
    """Stored types only grow, so a part that we do not know was added later."""
    signs = ("unknown field", "Invalid enum value", "of at most length")
    return isinstance(error, msgspec.ValidationError) and any(one in str(error) for one in signs)


def explained(error: BaseException) -> SolanderError | None:
    """For an error that nothing has caught."""
    if is_full(error):
        return DiskFull(
            _(
                "The server's disk is full or cannot be written, so this was not saved. Nothing"
                " is damaged. Try again when there is room."
            )
        )
    return NewerData(error) if is_newer(error) else None


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    """SQLite ends the transaction itself, and the failing rollback then hides why."""
    while error:
        yield error
        error = error.__cause__ or error.__context__
