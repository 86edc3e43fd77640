"""What an export could not carry, counted while it is written and told at its end."""

from collections import Counter
from collections.abc import Iterator

from solander.access import Gate, VisibleItem
from solander.errors import Report
from solander.formats.batch_cells import SEPARATOR, read_cell, write_cell
from solander.formats.batch_csv import column_language
from solander.messages import N_, _, ngettext
from solander.site.documents import Key
from solander.store.records import NO_CONFIDENCE, PUBLIC, TITLE_FIELD, Policy, Value

_NO_FILES = N_("This format holds metadata only, not the files.")
_UNREADABLE = N_("Files that you may not read are left out.")
_CSV_LEVELS = N_("CSV has no security levels: on another site, restricted values would be public.")
_CSV_CLOSED = N_(
    "CSV cannot say that an item is restricted or unlisted: on another site it would be public."
)
_CSV_SEPARATOR = N_("A value holds “||”, and on another site would become two.")
_CSV_CHANGED = N_("CSV cannot hold a value exactly: on another site it would differ.")
_CSV_UNTITLED = N_("Another site would refuse a row without a title.")
_DSPACE_LEVELS = N_("Solander reads the security levels back, but DSpace would show these values.")
_DSPACE_CLOSED = N_(
    "Solander reads back that an item is restricted, unlisted or withdrawn. DSpace would list it."
)
_DSPACE_POLICIES = N_(
    "Solander reads the files' policies back. DSpace takes only one group, which must exist there;"
    " any other closed file is left to its administrators."
)
_ONLY_CSV = (_CSV_LEVELS, _CSV_CLOSED, _CSV_SEPARATOR, _CSV_CHANGED, _CSV_UNTITLED)


class Losses:
    def __init__(self, gate: Gate, kind: str) -> None:
        self._gate, self._find = gate, {"csv": _in_csv, "jsonl": _in_jsonl, "saf": _in_saf}[kind]
        self._tally: Counter[str] = Counter()
        self._restricted: set[str] = set()
        site = gate.site
        keys = (Key(kind, name) for kind in ("layout", "restrictions") for name in site.names(kind))
        self._has_layouts = any(map(site.is_own, keys))
        self.items = 0

    def note(self, item: VisibleItem) -> None:
        self.items += 1
        self._tally.update(list(dict.fromkeys(self._find(item))))
        if self._has_layouts:
            self._restricted |= item.layout.withheld(frozenset()) & item.metadata.keys()

    def tell(self, report: Report) -> None:
        order = (
            _NO_FILES,
            *_ONLY_CSV,
            _UNREADABLE,
            _DSPACE_LEVELS,
            _DSPACE_CLOSED,
            _DSPACE_POLICIES,
        )
        for loss in order:
            if count := self._tally[loss]:
                remedy = f" {_('JSON Lines keeps them.')}" if loss in _ONLY_CSV else ""
                report.warn(ngettext("%(count)d item", "%(count)d items", count), _(loss) + remedy)
        if self._restricted:
            message = _(
                "Layouts restrict these fields, and are not in this export: %(fields)s."
                " Import an export of the site's configuration first.",
                fields=", ".join(sorted(self._restricted)),
            )
            report.warn("", message)
        if not self._gate.viewer.admin:
            report.warn("", _("This export holds only what you may see."))


def _values(item: VisibleItem) -> Iterator[Value]:
    return (value for values in item.metadata.values() for value in values)


def _in_jsonl(item: VisibleItem) -> Iterator[str]:
    if item.files or item.closed_files:
        yield _NO_FILES


def _in_csv(item: VisibleItem) -> Iterator[str]:
    yield from _in_jsonl(item)
    if item.visibility != PUBLIC:
        yield _CSV_CLOSED
    if TITLE_FIELD not in item.metadata:
        yield _CSV_UNTITLED
    for value in _values(item):
        if value.level:
            yield _CSV_LEVELS
        if SEPARATOR in value.text:
            yield _CSV_SEPARATOR
        elif column_language(value) != value.language or not _survives(value):
            yield _CSV_CHANGED


def _survives(value: Value) -> bool:
    if not (value.authority or "|" in value.text or value.confidence != NO_CONFIDENCE):
        return True
    plain = Value(value.text, None, value.authority, value.confidence)
    return read_cell(write_cell([plain, plain]), None, SEPARATOR) == [plain, plain]


def _in_saf(item: VisibleItem) -> Iterator[str]:
    if item.closed_files:
        yield _UNREADABLE
    if item.withdrawn or item.visibility != PUBLIC:
        yield _DSPACE_CLOSED
    if any(value.level for value in _values(item)):
        yield _DSPACE_LEVELS
    if any(file.policies not in ((), (Policy(),)) for file in item.files):
        yield _DSPACE_POLICIES
