"""How two versions of a form or of a field differ, in words."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from solander.messages import N_, _

from ..current import Site
from ..documents import Key
from ..layout.differences import changed
from .changes import Outline
from .shelf import Shelf, name_and_place
from .types import Block, Check, Form, Input, RecordRule, Text

KIND_NAMES = {
    "page": N_("Page"),
    "input": N_("Field"),
    "row": N_("Row"),
    "fieldset": N_("Fieldset"),
    "tabs": N_("Tabs"),
    "tab": N_("Tab"),
    "section": N_("Conditional section"),
    "info": N_("Information"),
    "html": N_("HTML"),
}
SCOPES = {
    "both": N_("Depositors and reviewers"),
    "deposit": N_("Depositors only"),
    "review": N_("Reviewers only"),
}
ELSEWHERE = {"hidden": N_("Do not see it"), "read-only": N_("See it, but cannot change it")}
_OF_AN_INPUT = {
    "metadata": N_("the metadata field"),
    "widget": N_("the widget"),
    "label": N_("the label"),
    "hint": N_("the hint"),
    "language": N_("the language of its values"),
    "language_list": N_("the list of languages"),
    "required": N_("being required"),
    "warning": N_("the warning when it is empty"),
    "repeatable": N_("being repeatable"),
    "default": N_("the default value"),
    "choices": N_("the value list"),
    "vocabulary": N_("the vocabulary"),
    "closed": N_("taking only the vocabulary's entries"),
    "scope": N_("who fills it in"),
    "elsewhere": N_("what the others get"),
    "types": N_("the list of types that it is bound to"),
    "type_field": N_("the field that holds the type"),
    "condition": N_("the condition"),
    "checks": N_("the list of validators"),
    "members": N_("the list of members"),
    "style": N_("the style"),
}
_LONGEST_TITLE = 60


def plain(text: Text) -> str:
    """For languages that have no translation of their own."""
    return text if isinstance(text, str) else text.get("") or next(iter(text.values()), "")


def input_title(shelf: Shelf, name: str) -> str:
    one = shelf.input(name)
    return (one and plain(one.label)) or name


def shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_TITLE else f"{text[:_LONGEST_TITLE]}…"


def designed_name(site: Site, key: Key) -> str:
    """Of a form or a field."""
    (name, place), document = name_and_place(key), site.document(key)
    name = (document and plain(document.label)) or name
    if place:
        where = site.tree.full_name(place) or _("a deleted collection")
        name = _("%(name)s in %(place)s", name=name, place=where)
    return _("Form: %(name)s", name=name) if key.kind == "form" else _("Field: %(name)s", name=name)


def designed_differences(key: Key, before: Site, after: Site) -> list[str]:
    """Of a form or a field. A place's new copy is compared with what it stands in for."""
    name, place = name_and_place(key)
    shelves = Shelf(before, place), Shelf(after, place)
    old, new = (s.site.document(key) or s.site.document(s.key(key.kind, name)) for s in shelves)
    start = []
    if new is None:
        return [_("It is deleted.")] if old else []
    if old is None:
        start = [_("It is new.")]
        old = Form(new.label) if key.kind == "form" else Input(label=plain(new.label))
    elif after.document(key) is None:
        start = [_("This copy is deleted, so the shared one applies again.")]
    elif before.document(key) is None:
        start = [_("It is a copy, which stands in for the shared one.")]
    found = list(_form(old, new, shelves) if key.kind == "form" else _input(old, new))
    return [*start, *found] or [_("No field, text or rule changes.")]


def _input(old: Input, new: Input) -> Iterator[str]:
    name = plain(new.label) or new.metadata
    for part, words in _OF_AN_INPUT.items():
        was, now = getattr(old, part), getattr(new, part)
        if labels := {"scope": SCOPES, "elsewhere": ELSEWHERE}.get(part):
            was, now = _(labels[was]), _(labels[now])
        elif part == "checks":
            was, now = tuple(map(_check, was)), tuple(map(_check, now))
        yield from _changes(name, _(words), was, now)
    for option in {**old.options, **new.options}:
        what = _("the option “%(name)s”", name=option)
        yield from _changes(name, what, old.options.get(option, ""), new.options.get(option, ""))


def _check(check: Check) -> str:
    message = _with_languages(check.message)
    return " ".join(filter(None, (check.name, check.argument, message and f"({message})")))


def _with_languages(text: Text) -> str:
    if isinstance(text, str):
        return text
    return " / ".join(f"{code}: {words}" if code else words for code, words in text.items())


def _changes(name: str, what: str, old: object, new: object) -> Iterator[str]:
    """A text is compared language by language."""
    if isinstance(old, dict) or isinstance(new, dict):
        was, now = (one if isinstance(one, dict) else {"": one} for one in (old, new))
        for code in {**was, **now}:
            part = _("%(what)s in %(language)s", what=what, language=code) if code else what
            yield from _changes(name, part, was.get(code, ""), now.get(code, ""))
    elif old != new:
        yield changed(name, what, old, new)


@dataclass(eq=False)
class _Part:
    """A page or a block. Rows and sets of tabs have no name, and count only as arrangement."""

    kind: str
    text: Text  # of a field: its name
    condition: str
    title: str
    page: int
    within: "_Part | None"
    row: tuple[int, ...]


def _form(old: Form, new: Form, shelves: tuple[Shelf, Shelf]) -> Iterator[str]:
    yield from _changes(_("The form"), _("the name"), old.label, new.label)
    yield from _structure(_parts(old, shelves[0]), _parts(new, shelves[1]))
    yield from _rules(old.rules, new.rules, shelves[1])


def _parts(form: Form, shelf: Shelf) -> list[_Part]:
    found: dict[tuple[int, ...], _Part] = {}
    for path, branch in (outline := Outline(form)).walk():
        if branch.kind in ("row", "tabs"):
            continue
        part = branch.part
        if isinstance(part, Block):
            text, condition = part.input or part.text, part.condition
            words = input_title(shelf, part.input) if part.input else plain(text) or condition
        else:
            text, condition, words = part.heading, "", plain(part.heading) or str(path[0] + 1)
        around = (found[path[:n]] for n in range(len(path) - 1, 0, -1) if path[:n] in found)
        row = path[:-1] if path[1:] and outline.at(path[:-1]).kind == "row" else path
        title = f"{_(KIND_NAMES[branch.kind])} “{shortened(words)}”"
        found[path] = _Part(branch.kind, text, condition, title, path[0], next(around, None), row)
    return list(found.values())


def _paired(old: list[_Part], new: list[_Part]) -> dict[_Part, _Part]:
    """From new to old: by their texts, and then what is left of each kind in order."""
    pairs: dict[_Part, _Part] = {}
    left = list(old)
    for exactly in (True, False):
        for part in (one for one in new if one not in pairs and (exactly or one.kind != "input")):
            alike = (
                o for o in left if o.kind == part.kind and (not exactly or o.text == part.text)
            )
            if match := next(alike, None):
                left.remove(pairs.setdefault(part, match))
    return pairs


def _structure(old: list[_Part], new: list[_Part]) -> Iterator[str]:
    pairs = _paired(old, new)
    kept = set(pairs.values())
    yield from (_("%(name)s is taken out.", name=part.title) for part in old if part not in kept)
    stayed = []
    for part in new:
        was, within = pairs.get(part), part.within
        if was is None and within:
            yield _("%(name)s is added to %(place)s.", name=part.title, place=within.title)
        elif was is None:
            yield _("%(name)s is added.", name=part.title)
        elif within and pairs.get(within) is not was.within:
            yield _("%(name)s now stands in %(place)s.", name=part.title, place=within.title)
        else:
            stayed.append(part)
        text, condition = (was.text, was.condition) if was else (part.text, "")
        yield from _changes(part.title, _("the text"), text, part.text)
        yield from _changes(part.title, _("the condition"), condition, part.condition)
    for within in dict.fromkeys(part.within for part in stayed):
        now = [part for part in stayed if part.within is within]
        then = [pairs[part] for part in now]
        if then != sorted(then, key=old.index):
            names = ", ".join(part.title for part in now)
            place = within.title if within else _("The form")
            yield _("%(place)s now has this order: %(names)s.", place=place, names=names)
        elif within and _beside(then) != _beside(now):
            yield _("%(place)s has other fields side by side.", place=within.title)


def _beside(parts: list[_Part]) -> list[bool]:
    return [one.row == following.row for one, following in pairwise(parts)]


def _rules(old: tuple[RecordRule, ...], new: tuple[RecordRule, ...], shelf: Shelf) -> Iterator[str]:
    before, after = ({rule.condition: rule for rule in rules} for rules in (old, new))
    for condition in {**before, **after}:
        name = _("The rule “%(condition)s”", condition=condition)
        if condition not in after:
            yield _("%(name)s is taken out.", name=name)
        elif condition not in before:
            yield _("%(name)s is added.", name=name)
        else:
            was, now = before[condition], after[condition]
            yield from _changes(name, _("the message"), was.message, now.message)
            fields = (input_title(shelf, rule.input) for rule in (was, now))
            yield from _changes(name, _("the field that it stands at"), *fields)
