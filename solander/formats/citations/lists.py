"""Many works in one file, written piece by piece."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from ..batch_cells import defused
from .bibtex import write_bibtex
from .exports import EXPORTS
from .ris import write_ris
from .work import Work

MEDIA_TYPES = {"csv": "text/csv"} | {name: EXPORTS[name].media_type for name in ("ris", "bib")}
_COLUMNS = (
    *("issued", "container", "volume", "issue", "pages", "publisher", "doi", "issn", "isbn"),
    *("language", "rights", "abstract", "handle", "url"),
)
_HEADINGS = ("title", "authors", "type", "keywords", *_COLUMNS, "id")


def write_list(works: Iterable[Work], name: str) -> Iterator[str]:
    if name == "csv":
        return write_rows(chain([_HEADINGS], map(_row, works)))
    return map(write_ris if name == "ris" else write_bibtex, works)


def write_rows(rows: Iterable[Sequence[str]]) -> Iterator[str]:
    yield "\ufeff"  # Excel needs the mark
    for row in rows:
        line = io.StringIO()
        # Quoted throughout, or a spreadsheet set to semicolons would find new cells within a cell.
        csv.writer(line, quoting=csv.QUOTE_ALL).writerow(map(defused, row))
        yield line.getvalue()


def _row(work: Work) -> list[str]:
    authors, keywords = "; ".join(one.name for one in work.authors), "; ".join(work.keywords)
    rest = (getattr(work, name) for name in _COLUMNS)
    return [work.title, authors, work.genre, keywords, *rest, work.uuid]
