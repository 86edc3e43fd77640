"""What each operation makes of one stored record.

Only values that the viewer sees are compared or changed. The others keep their places, which is
why this works on the stored record and not on the visible item.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from msgspec.structs import replace

from solander.access.functions import EDIT, MOVE, WITHDRAW, Function
from solander.access.sight import Sight
from solander.content.keeping import Entry, entries_of
from solander.content.validation import clean_text
from solander.errors import Forbidden, invalid
from solander.messages import _
from solander.store.records import AUTHOR_FIELDS, GAP, Metadata, Record, Value, Values

from .operations import Add, Operation, Relocate, Remove, Replace, Withdraw
from .replacing import Replacer, normal

Rewrite = Callable[[Sight, Record], Record]
Alter = Callable[[Value], Value]  # a gap removes the value


def function_for(operation: Operation) -> Function:
    return {Relocate: MOVE, Withdraw: WITHDRAW}.get(type(operation), EDIT)


def rewrite_for(operation: Operation) -> Rewrite:
    match operation:
        case Replace():
            return partial(altered, operation.fields, _retyping(Replacer(operation)))
        case Remove(field, text, any_case):
            return rewrite_for(Replace((field,), text, "", "whole", any_case))
        case Add():
            return partial(_added, operation)
        case Relocate():
            return partial(_relocated, operation)
        case Withdraw(withdrawn):
            return lambda _sight, record: replace(record, withdrawn=withdrawn)


def _retyping(replacer: Replacer) -> Alter:
    def retype(value: Value) -> Value:
        if (text := replacer(value.text)) == value.text:
            return value
        return replace(value, text=text) if (text := clean_text(text)) else GAP

    return retype


def groups_of(sight: Sight, fields: Iterable[str]) -> list[tuple[str, ...]]:
    """Each nested group once, its parent first. Any other field is a group by itself."""
    return list(dict.fromkeys(sight.layout.groups.get(field, (field,)) for field in fields))


def altered(fields: Sequence[str], alter: Alter, sight: Sight, record: Record) -> Record:
    metadata = dict(record.metadata)
    for group in groups_of(sight, (field for field in fields if field in metadata)):
        old = entries_of(metadata, group)
        new = [_altered_entry(entry, fields, alter, sight) for entry in old]
        if new != old:
            metadata |= columns(_without_leftovers(old, new, group), group, metadata)
    return replace(record, metadata=metadata)


def _altered_entry(entry: Entry, fields: Sequence[str], alter: Alter, sight: Sight) -> Entry:
    seen = [name for name, value in entry.items() if not value.is_gap and sight.sees(name, value)]
    new = entry | {name: alter(entry[name]) for name in seen if name in fields}
    parent = next(iter(entry))
    # An author who goes takes their affiliation along.
    return new | dict.fromkeys(seen, GAP) if parent in seen and new[parent].is_gap else new


def _without_leftovers(old: list[Entry], new: list[Entry], group: Sequence[str]) -> list[Entry]:
    """Without entries that were emptied, or that have become the same as another."""
    may_repeat = len(group) > 1 or group[0] in AUTHOR_FIELDS  # two authors can share a name
    known = {tuple(now.values()) for was, now in zip(old, new, strict=True) if was == now}
    kept = []
    for was, now in zip(old, new, strict=True):
        values = tuple(now.values())
        if was == now or (_trimmed(values) and (may_repeat or values not in known)):
            kept.append(now)
            known.add(values)
    return kept


def columns(entries: Sequence[Entry], group: Sequence[str], before: Metadata) -> dict[str, Values]:
    """A member that would only gain gaps at its end stays as it is."""
    result = {}
    for field in group:
        old, new = before.get(field, ()), tuple(entry.get(field, GAP) for entry in entries)
        same = _trimmed(old) == _trimmed(new) and len(old) <= len(new)
        result[field] = old if same else _trimmed(new) and new
    return result


def _trimmed(values: Values) -> Values:
    end = len(values)
    while end and values[end - 1].is_gap:
        end -= 1
    return values[:end]


def _added(wanted: Add, sight: Sight, record: Record) -> Record:
    field, new = wanted.field, Value(normal(wanted.text), wanted.language or None)
    if not sight.sees(field, new):
        raise Forbidden
    seen = (value for value in record.metadata.get(field, ()) if sight.sees(field, value))
    if any(normal(one.text) == new.text and new.language in (None, one.language) for one in seen):
        return record
    [group] = groups_of(sight, [field])
    if field != group[0]:
        message = _("Each of its values belongs to one of %(field)s.", field=group[0])
        raise invalid(field, message)
    entries = [*entries_of(record.metadata, group), {field: new}]
    return replace(record, metadata={**record.metadata, **columns(entries, group, record.metadata)})


def _relocated(wanted: Relocate, _sight: Sight, record: Record) -> Record:
    if wanted.how == "move":
        return replace(record, collection=wanted.collection)
    if wanted.how == "map":
        return replace(record, mapped=(*record.mapped, wanted.collection))
    return replace(record, mapped=tuple(one for one in record.mapped if one != wanted.collection))
