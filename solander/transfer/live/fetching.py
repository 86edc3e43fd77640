"""What both protocols share: list the site until it stands still, then fetch what has changed."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, nullcontext

import msgspec
from msgspec.structs import replace

from solander.errors import Fault, Report
from solander.messages import _
from solander.store.live_sites import Entry, Shelf

from .client import Client, Failed
from .copies import Copy, Fetched, Progress, encoded, read_fetched

MOST_SWEEPS = 6
GONE = "gone"  # in place of a stamp

# Opens a count under a label. What it gives is told how many more are done.
Meter = Callable[[str], AbstractContextManager[Callable[[int], object]]]
Listed = tuple[dict[str, str], int | None]  # a page's stamps by name, and the length of its list


def no_meter(_label: str) -> AbstractContextManager[Callable[[int], object]]:
    return nullcontext(lambda _more: None)


class Fetcher(ABC):
    def __init__(
        self, url: str, public: Client, report: Report, meter: Meter, recheck: bool
    ) -> None:
        self.url, self.public, self.report = url, public, report
        self.meter, self.recheck = meter, recheck
        self.shelf = Shelf(url)
        self.progress = msgspec.json.decode(self.shelf.progress, type=Progress)
        self.missing = 0
        self._first_sweep = self.progress.sweep + 1

    @abstractmethod
    def fetch(self) -> list[Copy]:
        """Brings the shelf up to date. Returns the places, parents first."""

    @abstractmethod
    def wanted(self, fetched: Fetched) -> Copy:
        """As it is to be imported, which may depend on the site's other records."""

    @abstractmethod
    def _refresh(self, entry: Entry, held: Fetched | None, listed: bool) -> None:
        """Fetches one record, if it has to."""

    @abstractmethod
    def _check_alive(self) -> None:
        """Raises if the whole site is down."""

    def miss(self, fault: Fault) -> None:
        self.missing += 1
        self.report.tolerate(fault.where, fault.message, _("It is left out."))

    def _save(self) -> None:
        self.shelf.save_progress(encoded(self.progress))

    def _settle(self, pages: Callable[[], Iterable[Listed]]) -> int:
        """When a record is removed, those after it slip to pages that were read already.

        So a list is read again until its length holds and it shows nothing new. Returns how
        many records it has, by its own count.
        """
        was_short = False
        for _try in range(MOST_SWEEPS):
            moved, total = self._sweep(pages())
            lacking = total > self.shelf.count_listed(self.progress.sweep)
            if not moved and (was_short or not lacking):
                break
            was_short = not moved
        if moved:
            message = _("The site's list keeps changing. Run the import again when it is quiet.")
            self.report.warn(self.url, message)
        return total

    def _lacking(self, total: int) -> int:
        return max(total - self.shelf.count_listed(self._first_sweep), 0)

    def _check_total(self, total: int) -> None:
        if lacking := self._lacking(total):
            message = _(
                "The site's list lacks %(count)d of the records that it counts.", count=lacking
            )
            self.report.warn(self.url, message)

    def _sweep(self, pages: Iterable[Listed]) -> tuple[bool, int]:
        """Whether the list may have moved, and its length."""
        self.progress.sweep += 1
        self._save()
        totals, new, count = set(), 0, 0
        with self.meter(_("Listing")) as advance:
            for stamps, total in pages:
                new += self.shelf.note_listed(stamps, self.progress.sweep)
                totals |= set() if total is None else {total}
                count += 1
                advance(len(stamps))
        return count > 1 and (new > 0 or len(totals) > 1), max(totals, default=0)

    def _refresh_all(self) -> None:
        with self.meter(_("Fetching")) as advance:
            for entry in self.shelf.entries():
                held, listed = read_fetched(entry.copy), entry.sweep >= self._first_sweep
                try:
                    if listed or self.recheck or entry.stamp != GONE:
                        self._refresh(entry, held, listed)
                except Failed as error:
                    self._check_alive()
                    self.miss(Fault(held.copy.where if held else entry.name, str(error)))
                advance(1)

    def _note_gone(self, name: str, held: Fetched | None, *, closed: bool = False) -> None:
        """What the source no longer shows is not shown here either. Nothing is deleted."""
        if held is None:
            return self.shelf.keep(name, GONE, "")
        if closed:
            copy = replace(held.copy, visibility="restricted", readers=())
            message = _("The source has closed this item. It is closed here too.")
        else:
            copy = replace(held.copy, withdrawn=True)
            message = _("This item has gone from the source. It is withdrawn here.")
        notes = (Fault(copy.where, message),)
        gone = replace(held, copy=copy, gone=True, missing=(), notes=notes)
        return self.shelf.keep(name, GONE, encoded(gone))
