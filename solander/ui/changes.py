"""The difference between two versions of an item, for people to read."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

from markupsafe import Markup

from solander.access import VisibleItem
from solander.access.explaining import describe_policies
from solander.messages import _
from solander.site.layout.types import Subject
from solander.store.records import File, Value
from solander.store.tree import Tree

from .labels import Labels
from .markup import join, tag

_WORD = re.compile(r"\s+|\w+|.")
_MOST_WORDS = 3000  # comparing word by word takes quadratic time


@dataclass(frozen=True)
class Change:
    label: str
    field: str
    lines: list[tuple[Markup, Markup]]  # before and after; one of the two may be empty


def describe_value(value: Value) -> str:
    notes = [value.language] if value.language else []
    notes += (
        [
            _(
                "linked to %(key)s",
                key=value.authority[:8] if len(value.authority) == 36 else value.authority,
            )
        ]
        if value.authority
        else []
    )
    notes += [_("restricted")] if value.level else []
    text = "—" if value.is_gap else value.text
    return f"{text} ({', '.join(notes)})" if notes else text


def describe_file(file: File) -> str:
    details = (value.text for values in file.metadata.values() for value in values)
    readers = f" {describe_policies(file.policies)}" if file.policies else ""
    return f"{file.name} ({', '.join([file.bundle, *details])}){readers}"


def describe_place(item: VisibleItem, tree: Tree) -> list[str]:
    names = [
        tree.full_name(uuid) or _("a deleted collection")
        for uuid in (item.collection, *item.mapped)
    ]
    return [names[0], *(_("also in %(name)s", name=name) for name in names[1:])]


def changed_subjects(before: VisibleItem, after: VisibleItem) -> set[Subject]:
    fields = {*before.metadata, *after.metadata}
    changed: set[Subject] = {f for f in fields if before.metadata.get(f) != after.metadata.get(f)}
    files = [
        f for f in (*before.files, *after.files) if f not in before.files or f not in after.files
    ]
    filters = (field.files for box in after.layout.boxes.values() for field in box.fields)
    return changed | {wanted for wanted in filters if wanted and any(map(wanted.matches, files))}


def changes(before: VisibleItem, after: VisibleItem, labels: Labels, tree: Tree) -> list[Change]:
    def status(item: VisibleItem) -> list[str]:
        names = {"restricted": _("Restricted"), "unlisted": _("Unlisted")}
        return [_("Withdrawn") if item.withdrawn else names.get(item.visibility, _("Public"))]

    found = []
    for field in {**after.metadata, **before.metadata}:
        old, new = (
            [describe_value(v) for v in item.metadata.get(field, ())] for item in (before, after)
        )
        found.append(Change(labels.field_name(field), field, list(_lines(old, new))))
    old, new = ([describe_file(file) for file in item.files] for item in (before, after))
    places = (describe_place(item, tree) for item in (before, after))
    found += [
        Change(_("Files"), "", list(_lines(old, new))),
        Change(_("Collections"), "", list(_lines(*places))),
        Change(_("Status"), "", list(_lines(status(before), status(after)))),
    ]
    return [change for change in found if change.lines]


def _lines(old: Sequence[str], new: Sequence[str]) -> Iterator[tuple[Markup, Markup]]:
    if old == new:
        return
    if sorted(old) == sorted(new):
        yield _marked("; ".join(old), "; ".join(new))
        return
    for action, a, b, c, d in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        if action == "replace" and b - a == d - c:
            yield from map(_marked, old[a:b], new[c:d])
        elif action != "equal":
            yield from ((tag("del", text), Markup()) for text in old[a:b])
            yield from ((Markup(), tag("ins", text)) for text in new[c:d])


def _marked(old: str, new: str) -> tuple[Markup, Markup]:
    first, second = _WORD.findall(old), _WORD.findall(new)
    matcher = SequenceMatcher(None, first, second, autojunk=False)
    if len(first) + len(second) > _MOST_WORDS or matcher.ratio() < 0.6:
        return tag("del", old), tag("ins", new)
    left, right = [], []
    for action, a, b, c, d in matcher.get_opcodes():
        gone, come = "".join(first[a:b]), "".join(second[c:d])
        left.append(tag("del", gone) if gone and action != "equal" else gone)
        right.append(tag("ins", come) if come and action != "equal" else come)
    return join(left), join(right)
