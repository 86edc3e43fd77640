"""Why one person does or does not see each part of an item. It names parts, and shows no value."""

from collections.abc import Iterator
from dataclasses import dataclass

from solander.errors import NotFound
from solander.messages import _, ngettext, written_day
from solander.site.layout.differences import box_title, tab_title
from solander.site.layout.rules import PUBLIC, describe, narrowest, passes, rule_of
from solander.site.layout.types import BoxSpec, Tab
from solander.store import items
from solander.store.records import RESTRICTED, UNLISTED, File, Policy, Record, Values

from .contexts import keys_of_item
from .functions import MANAGE_ACCESS, functions, require
from .gate import Gate
from .grants import grant_name
from .sight import Sight
from .viewer import Viewer
from .visible import is_unlisted


@dataclass(frozen=True)
class Verdict:
    name: str
    seen: bool
    why: str


@dataclass(frozen=True)
class Explanation:
    item: Verdict
    grants: list[tuple[str, list[str]]]  # each that covers the item, with its functions
    boxes: list[Verdict]
    fields: list[Verdict]
    files: list[Verdict]


def explain(gate: Gate, uuid: str, person: Viewer) -> Explanation:
    mine, stored = gate.item(uuid), items.load(uuid)
    require(gate.viewer, MANAGE_ACCESS, mine)
    if stored is None:
        raise NotFound(_("There is no such item."))
    record, sight = stored.record, Sight(person, gate.site, uuid, stored.record)
    keys, opened = keys_of_item(uuid, record), sight.reads and not sight.tombstone
    covering = (held for held in person.acting if not held.keys.isdisjoint(keys))
    names = {file.number: file.name for file in (*mine.files, *mine.closed_files)}

    def within(verdicts: Iterator[Verdict]) -> list[Verdict]:
        return [
            one if opened else Verdict(one.name, False, _("They cannot read the item."))
            for one in verdicts
        ]

    return Explanation(
        Verdict(_("The item"), opened, _item_reason(sight, record)),
        [
            (
                grant_name(gate, held.grant),
                [_(f.label) for f in functions.values() if f.name in held.functions],
            )
            for held in covering
        ],
        within(
            _box(sight, tab, sight.layout.boxes[name])
            for tab in sight.layout.tabs.values()
            for name in tab.boxes
        ),
        within(_field(sight, field, values) for field, values in sorted(record.metadata.items())),
        within(
            _file(sight, names.get(f.number) or _("File %(number)d", number=f.number), f, record)
            for f in record.files
        ),
    )


def _item_reason(sight: Sight, record: Record) -> str:
    if record.withdrawn:
        return _("It is withdrawn: only those who may reinstate it see more than a tombstone.")
    if record.visibility == RESTRICTED:
        groups = ", ".join(record.readers) or _("no group")
        return _("It is restricted to %(groups)s, and those who work on it.", groups=groups)
    return (
        _("It is unlisted: anyone with its address can read it.")
        if record.visibility == UNLISTED
        else _("It is public.")
    )


def _box(sight: Sight, tab: Tab, box: BoxSpec) -> Verdict:
    seen = all(sight.layout.admits(sight.roles, part) for part in (tab, box))
    reasons = [
        _("For %(who)s.", who=describe(narrowest(rule_of(tab.security), rule_of(box.security))))
    ]
    reasons += [
        _("Only when %(condition)s.", condition=part.condition)
        for part in (tab, box)
        if part.condition
    ]
    return Verdict(f"{tab_title(tab)} › {box_title(box)}", seen, " ".join(reasons))


def _field(sight: Sight, field: str, values: Values) -> Verdict:
    rule, seen = sight.layout.rule(field), sum(sight.sees(field, value) for value in values)
    why = _("For %(who)s.", who=describe(rule))
    if rule != PUBLIC:
        by_list = field not in sight.layout.guarded and sight.layout.above is None
        cause = _("It is on the hidden list.") if by_list else _("The layout restricts it.")
        why = f"{cause} {why}"
    if passes(sight.roles, rule) and (above := len(values) - seen):
        why += " " + ngettext(
            "%(count)d value has a level above theirs.",
            "%(count)d values have a level above theirs.",
            above,
        )
    return Verdict(field, seen > 0, why)


def _file(sight: Sight, name: str, file: File, record: Record) -> Verdict:
    seen = sight.sees_file(file, record.files)
    reasons = [describe_policies(file.policies)]
    if (rule := sight.layout.file_rule(file)) != PUBLIC:
        reasons.append(_("Its box or its bundle is for %(who)s.", who=describe(rule)))
    reasons += [_("It is marked as hidden.")] if is_unlisted(file) else []
    if not seen:
        known = sight.knows_of(file, record.files)
        reasons.append(_("They see its name.") if known else _("They do not see its name either."))
    return Verdict(name, seen, " ".join(reasons))


def describe_policies(policies: tuple[Policy, ...]) -> str:
    return " ".join(map(_policy, policies)) or _("Open to everyone.")


def _policy(policy: Policy) -> str:
    groups = (
        _("members of %(group)s", group=", ".join(policy.groups))
        if policy.groups
        else _("only those who manage it")
    )
    who = {"everyone": _("everyone"), "signed-in": _("people who are signed in")}.get(
        policy.who, groups
    )
    words = {
        "who": who,
        "start": written_day(policy.start),
        "end": written_day(policy.end),
    }
    if policy.start and policy.end:
        return _("Open to %(who)s from %(start)s until %(end)s.", **words)
    if policy.start or policy.end:
        return (
            _("Open to %(who)s from %(start)s.", **words)
            if policy.start
            else _("Open to %(who)s until %(end)s.", **words)
        )
    return _("Open to %(who)s.", **words)
