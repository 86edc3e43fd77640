"""How two versions of a process, a step, a mapping or a list differ, in words."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, takewhile
from operator import eq
from typing import Any

from solander.messages import N_, _

from ..components import step_types
from ..current import Site
from ..documents import Key
from ..list_changes import Choices
from ..lists import Choice, ValueList
from .differences import SCOPES, plain
from .mappings import shelf_of, source_name
from .shelf import Shelf, name_and_place
from .types import DepositMapping, Process, Stage, StepSpec

PROCESS_KINDS = ("process", "step", "mapping", "list")
MOST_TOLD = 12  # entries of a list, for each kind of change

MAPPED = {
    "process": N_("Process"),
    "form": N_("Form"),
    "ask_type": N_("Ask for the type"),
    "types": N_("List of types"),
    "entity": N_("Entity type"),
}
_EMPTY: dict[str, Any] = {
    "process": Process(),
    "step": StepSpec(""),
    "mapping": DepositMapping(),
    "list": ValueList(()),
}


def process_name(site: Site, key: Key) -> str:
    if key.kind == "mapping":
        return _("Deposit settings for %(place)s", place=source_name(site, key))
    name, place = name_and_place(key)
    process = site.document(key) if key.kind == "process" else None
    title = {
        "process": _("Process: %(name)s"),
        "step": _("Step: %(name)s"),
        "list": _("Value list %(name)s"),
    }[key.kind] % {"name": (process and plain(process.label)) or name}
    return _("%(name)s in %(place)s", name=title, place=source_name(site, key)) if place else title


def process_differences(key: Key, before: Site, after: Site) -> list[str]:
    old, new, start = before.document(key), after.document(key), []
    name, place = name_and_place(key)
    if key.kind == "mapping":
        return list(_mapping(old or DepositMapping(), new or DepositMapping()))
    if new is None:
        shared = after.document(shelf_of(after, key).key(key.kind, name))
        gone = _("This copy is deleted, so the shared one applies again.")
        return [gone if place and shared else _("It is deleted.")] if old else []
    if old is None:
        old = before.document(shelf_of(before, key).key(key.kind, name))
        start = [_("It is a copy, which stands in for the shared one.") if old else _("It is new.")]
    old = old or _EMPTY[key.kind]
    if key.kind == "process":
        return [*start, *_process(old, new, shelf_of(before, key), shelf_of(after, key))]
    return [*start, *(_step if key.kind == "step" else _list)(old, new)]


def type_label(name: str) -> str:
    return _(step_types[name].label) if name in step_types else name


def step_title(shelf: Shelf, name: str) -> str:
    step = shelf.step(name)
    return (plain(step.heading) or type_label(step.type)) if step else name


def _said(value: Any) -> str:
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, dict):
        return ", ".join(f"“{text}”" + (code and f" ({code})") for code, text in value.items())
    return f"“{', '.join(value) if isinstance(value, tuple) else value}”"


def _changed(what: str, old: Any, new: Any) -> Iterator[str]:
    if old == new:
        return
    if old in (None, ""):
        yield _("%(name)s is set to %(new)s.", name=what, new=_said(new))
    elif new in (None, ""):
        yield _("%(name)s is no longer set. It was %(old)s.", name=what, old=_said(old))
    else:
        yield _(
            "%(name)s changes from %(old)s to %(new)s.", name=what, old=_said(old), new=_said(new)
        )


def _process(old: Process, new: Process, before: Shelf, after: Shelf) -> Iterator[str]:
    yield from _changed(_("Label"), old.label, new.label)
    for at, name in enumerate(new.steps, 1):
        if name not in old.steps:
            title = step_title(after, name)
            yield _("The step “%(name)s” is added as number %(at)d.", name=title, at=at)
    for name in old.steps:
        if name not in new.steps:
            yield _("The step “%(name)s” is taken out.", name=step_title(before, name))
    if _reordered(old.steps, new.steps):
        titles = ", ".join(step_title(after, name) for name in new.steps)
        yield _("The steps now come in this order: %(names)s.", names=titles)


def _reordered(old: Sequence[object], new: Sequence[object]) -> bool:
    both = set(old) & set(new)
    return [one for one in old if one in both] != [one for one in new if one in both]


def _step(old: StepSpec, new: StepSpec) -> Iterator[str]:
    yield from _changed(_("Kind of step"), type_label(old.type), type_label(new.type))
    yield from _changed(_("Heading"), old.heading, new.heading)
    if old.scope != new.scope:
        yield _("It is now for: %(who)s.", who=_(SCOPES[new.scope]))
    yield from _changed(_("Condition"), old.condition, new.condition)
    kind = step_types.get(new.type)
    declared = {one.name: one for one in (kind.options if kind else ())}
    for name in old.options | new.options:
        option = declared.get(name)
        usual, label = (option.default, _(option.label or name)) if option else (None, name)
        what = _("The option “%(name)s”", name=label)
        yield from _changed(what, old.options.get(name, usual), new.options.get(name, usual))
    if old.imported != new.imported:
        yield _("What is kept for exporting to DSpace changes.")


def _mapping(old: DepositMapping, new: DepositMapping) -> Iterator[str]:
    for part, label in MAPPED.items():
        yield from _changed(_(label), getattr(old, part), getattr(new, part))
    for part, words in (
        ("forms_by_type", _("The form for the type “%(name)s”")),
        ("processes_by_entity", _("The process for the entity type “%(name)s”")),
    ):
        was, now = getattr(old, part), getattr(new, part)
        for name in was | now:
            yield from _changed(words % {"name": name}, was.get(name), now.get(name))
    if old.review != new.review:
        yield from _review(old.review, new.review)


def _review(old: Sequence[Stage] | None, new: Sequence[Stage] | None) -> Iterator[str]:
    if new is None:
        yield _("It no longer has review stages of its own.")
    elif not new:
        yield _("Deposits are published without review.")
    for at, stage in enumerate(new or ()):
        if stage not in (old or ())[at : at + 1]:
            yield _("Review stage %(at)d is now: %(what)s", at=at + 1, what=stage_words(stage))
    for at, stage in list(enumerate(old or ()))[len(new or ()) :]:
        yield _(
            "Review stage %(at)d is removed. It was: %(what)s", at=at + 1, what=stage_words(stage)
        )


def stage_words(stage: Stage) -> str:
    who = _("reviewers in %(group)s", group=stage.group) if stage.group else _("any reviewer")
    steps = _("every step") if stage.steps is None else ", ".join(stage.steps) or _("nothing")
    name = _said(stage.label) if stage.label else _("Review")
    return _("%(name)s, by %(who)s, who may edit %(steps)s.", name=name, who=who, steps=steps)


def _list(old: ValueList, new: ValueList) -> Iterator[str]:
    """Long lists are told in part, and in time that grows only as they do."""
    was, now = map(_keyed, _middles(old.choices, new.choices))
    added = [one for key, one in now.items() if key not in was]
    gone = [one for key, one in was.items() if key not in now]
    changed = [(was[key], one) for key, one in now.items() if was.get(key, one) != one]
    for entries, words in (
        (added, _("Entries added (%(count)d): %(names)s.")),
        (gone, _("Entries removed (%(count)d): %(names)s.")),
    ):
        if entries:
            names = [_said(one.label) for one in entries[:MOST_TOLD]]
            more = ", …" if entries[MOST_TOLD:] else ""
            yield words % {"count": len(entries), "names": ", ".join(names) + more}
    for before, after in islice(changed, MOST_TOLD):
        yield f"{_said(before.label)}: {' '.join(_entry(before, after))}"
    if len(changed) > MOST_TOLD:
        yield _("Further entries that change: %(count)d.", count=len(changed) - MOST_TOLD)
    if _reordered(list(was), list(now)):
        yield _("The order of the entries changes.")


def _middles(old: Choices, new: Choices) -> tuple[Choices, Choices]:
    """Without the beginning and the end that they share, which after most edits is nearly all."""
    start = sum(takewhile(bool, map(eq, old, new)))
    end = sum(takewhile(bool, map(eq, old[start:][::-1], new[start:][::-1])))
    return old[start : len(old) - end], new[start : len(new) - end]


def _keyed(choices: Choices) -> Mapping[str, Choice]:
    found: dict[str, Choice] = {}
    for one in choices:
        key = one.id or one.value
        found[f"{key}\0{len(found)}" if key in found else key] = one
    return found


def _entry(old: Choice, new: Choice) -> Iterator[str]:
    yield from _changed(_("Label"), old.label, new.label)
    yield from _changed(_("Stored value"), old.value, new.value)
    yield from _changed(_("Identifier"), old.id, new.id)
    yield from _changed(_("Parent"), old.parent, new.parent)
    yield from _changed(_("Note"), old.note, new.note)
    for code in old.translations | new.translations:
        what = _("The label in %(language)s", language=code)
        yield from _changed(what, old.translations.get(code), new.translations.get(code))
