"""A bibliography of many entries as records."""

import re
from collections.abc import Iterable, Iterator

from solander.errors import Report
from solander.messages import _
from solander.store.records import ENTITY_FIELD, TITLE_FIELD, Value

from ..incoming import Incoming
from .reference import Reference

_ENTITIES = {"Dataset": "Product", "Software": "Product", "Patent": "Patent"}
_LINK = re.compile(r"https?://(?!(dx\.)?doi\.org/)\S+")


def as_records(
    entries: Iterable[tuple[int, Reference]], source: str, report: Report
) -> Iterator[Incoming]:
    """`entries` come with the lines that they begin on."""
    for line, entry in entries:
        where, fields = f"{source} line {line}", entry.fields()
        if not fields.keys() - {"dc.type"}:
            report.error(where, _("This entry has no title, author or date."))
            continue
        if TITLE_FIELD not in fields:
            report.tolerate(where, _("This item has no title."), _("It is added."))
        fields["dc.relation.uri"] = [link for link in entry.links if _LINK.fullmatch(link)]
        fields[ENTITY_FIELD] = [_ENTITIES[entry.type]] if entry.type in _ENTITIES else []
        yield Incoming(
            where, {f: [Value(t) for t in texts] for f, texts in fields.items() if texts}
        )
