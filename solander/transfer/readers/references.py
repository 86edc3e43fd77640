"""Bibliographies: RIS and BibTeX."""

import re

from solander.content.batches.types import Detected
from solander.formats.limits import MOST_TEXT_MEGABYTES, read_at_most

from ..sources import Reading, reader

_RIS = re.compile(r"^[ \t\ufeff]*(TY|T[I1]|A[U1])[ \t\xa0]{1,2}[-–—]", re.MULTILINE | re.IGNORECASE)
_BIBTEX = re.compile(r"^[ \t]*@[ \t]*\w+\s*[{(]", re.MULTILINE)
_HEADING = re.compile(r'(^|[,;\t|]) *"?(id|collection|dc\.[\w.]+) *"?([,;\t|\[]|$)', re.M | re.I)


@reader(70)
def bibliography(reading: Reading) -> bool:
    start, name, report = reading.start.replace("\r", "\n"), reading.source.name, reading.report
    found = [one for pattern in (_RIS, _BIBTEX) if (one := pattern.search(start))]
    first = min(found, key=lambda one: one.start(), default=None)
    if not first or _HEADING.search(start, 0, first.start()):  # or a table, with one in a cell
        return False
    from solander.formats.references.records import as_records

    if first.re is _RIS:
        from solander.formats.references.ris import ris_entries

        entries = ris_entries(reading.lines(), name, report)
    else:
        from solander.formats.references.bibtex import bibtex_entries  # slow to load

        data = read_at_most(reading.source.open, MOST_TEXT_MEGABYTES, name)
        entries = bibtex_entries(data.decode(reading.encoding), name, report)
    reading.contents.detected.append(Detected(name, reading.encoding))
    reading.contents.add_records(as_records(entries, name, report))
    return True
