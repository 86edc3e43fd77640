"""A batch is prepared, looked at, applied as a whole, and perhaps undone.

Preparing changes nothing that anyone sees. A batch is open to its author and to administrators;
to anyone else each function here raises NotFound.
"""

from collections.abc import Callable, Iterable, Sequence

from solander.access import Viewer
from solander.content.batches.types import Change, Summary
from solander.errors import Fault, Report
from solander.formats.incoming import Incoming

from .sources import Choices, Contents, Source

Progress = Callable[[int], object]  # is told how many more records are done


def prepare_import(
    viewer: Viewer, sources: Sequence[Source], choices: Choices, progress: Progress | None = None
) -> Summary:
    """Reads the sources and stores the preview. It is then ready, or has failed."""
    raise NotImplementedError


def prepare_records(
    viewer: Viewer,
    title: str,
    records: Iterable[Incoming],
    choices: Choices | None = None,
    progress: Progress | None = None,
) -> Summary:
    """The same for records from anywhere. They are read once, outside any transaction."""
    raise NotImplementedError


def prepare_contents(
    viewer: Viewer,
    title: str,
    contents: Contents,
    choices: Choices,
    report: Report,
    progress: Progress | None = None,
) -> Summary:
    """The same with places or configuration. What is in `report` by the end is kept with it."""
    raise NotImplementedError


def queue_import(viewer: Viewer, sources: Sequence[Source], choices: Choices) -> Summary:
    """Stores the sources, and leaves `prepare_import` to a job. Follow it with `summary_of`."""
    raise NotImplementedError


def sources_of(viewer: Viewer, batch: str) -> tuple[list[Source], Choices]:
    """What `queue_import` was given, to preview again. No sources once it is applied."""
    raise NotImplementedError


def summary_of(viewer: Viewer, batch: str) -> Summary:
    raise NotImplementedError


def report_of(viewer: Viewer, batch: str) -> Report:
    """Its warnings and errors, by row and column. Those of an undo name the edits that stay."""
    raise NotImplementedError


def changes_of(viewer: Viewer, batch: str, start: int = 0, size: int = 50) -> list[Change]:
    """A page of what it would change, or has changed."""
    raise NotImplementedError


def conflicts_of(viewer: Viewer, batch: str) -> list[Fault]:
    """The rows whose items have changed since the preview."""
    raise NotImplementedError


def apply_batch(
    viewer: Viewer, batch: str, *, leave_out: bool = False, progress: Progress | None = None
) -> Summary:
    """All of it in one commit, or none. Applying it again does nothing.

    Raises Conflicts, unless those rows are to be left out; the batch then stays ready.
    """
    raise NotImplementedError


def queue_apply(viewer: Viewer, batch: str, *, leave_out: bool = False) -> Summary:
    """Leaves `apply_batch` to a job. It ends up applied, or ready again with a `problem`."""
    raise NotImplementedError


def discard_batch(viewer: Viewer, batch: str) -> None:
    """Forgets one that was not applied."""
    raise NotImplementedError


def list_batches(viewer: Viewer, start: int = 0, size: int = 50) -> list[Summary]:
    """Newest first, applied or not: the viewer's own, or for an administrator all."""
    raise NotImplementedError


def prepare_undo(viewer: Viewer, batch: str, progress: Progress | None = None) -> Summary:
    """A new batch that takes an applied one back. It is previewed and applied as any other."""
    raise NotImplementedError


def queue_undo(viewer: Viewer, batch: str) -> Summary:
    """Leaves `prepare_undo` to a job."""
    raise NotImplementedError
