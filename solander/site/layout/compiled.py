"""The layout of one entity type and subtype, with all that follows from it worked out once."""

import hashlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, lru_cache, reduce
from typing import TypeVar

from solander.store.records import ORIGINAL, File

from ..fields import Schema
from .rules import (
    EDITORS,
    FIELD_ROLE,
    NOBODY,
    PUBLIC,
    WHEN_ROLE,
    Restriction,
    Rule,
    either,
    narrowest,
    passes,
    roles_in,
    rule_of,
    rule_when,
)
from .types import BoxSpec, Field, FileFilter, Layout, Subject, Tab

METRIC = "metric:"  # before its name, where a metric is the subject of a rule

T = TypeVar("T")
_rule_of = lru_cache(maxsize=4096)(rule_of)


class PageLayout:
    def __init__(
        self,
        entity: str,
        subtype: str,
        layout: Layout,
        schema: Schema,
        *,
        retained: Sequence[Restriction],
        hidden: Sequence[str] = (),
        usual: Layout | None = None,
        above: "PageLayout | None" = None,
    ) -> None:
        """A place's own layout can only narrow the rules of the one `above` it."""
        self.entity, self.subtype, self.layout, self.above = entity, subtype, layout, above
        self.subtypes = layout.subtypes
        own_tabs = (tab for tab in layout.tabs if tab.subtype == subtype)
        self.tabs = {tab.name: tab for tab in sorted(own_tabs, key=lambda tab: tab.priority)}
        self.boxes = {box.name: box for box in layout.boxes}
        self._hidden, self._usual, self._schema = hidden, usual, schema
        self._retained = {r.subject: r.rule for r in retained if not _is_metric(r.subject)}
        self._retained_metrics = {r.subject: r.rule for r in retained if _is_metric(r.subject)}
        self.withheld = lru_cache(maxsize=256)(self._withheld)

    @property
    def name(self) -> str:
        return f"{self.entity}.{self.subtype}" if self.subtype else self.entity

    def admits(self, roles: frozenset[str], part: Tab | BoxSpec) -> bool:
        if part.condition and WHEN_ROLE + part.condition not in roles:
            return False
        return part.security.level == "public" or passes(roles, _rule_of(part.security))

    @cached_property
    def placed(self) -> set[Subject]:
        """All that some tab shows, in any subtype."""
        tabs = self.layout.tabs
        return {*self._placements(tabs, _subjects), *self._placements(tabs, _metrics)}

    @cached_property
    def _laid_out(self) -> dict[Subject, Rule]:
        return self._rules_of(_subjects) | self._retained

    def _rules_of(
        self, contents: Callable[[BoxSpec], Iterable[tuple[Subject, Rule]]]
    ) -> dict[Subject, Rule]:
        loose: dict[Subject, Rule] = {}
        for box in self.layout.boxes:
            for subject, own in contents(box):
                if (rule := narrowest(_guard(box), own)) != PUBLIC:
                    loose[subject] = either(loose.get(subject, NOBODY), rule)
        # Each of these overrules those before it.
        return {
            **loose,
            **self._placements(self.layout.tabs, contents),
            **self._placements(self.tabs.values(), contents),
        }

    def _placements(
        self, tabs: Iterable[Tab], contents: Callable[[BoxSpec], Iterable[tuple[T, Rule]]]
    ) -> dict[T, Rule]:
        rules: dict[T, Rule] = {}
        for tab in tabs:
            for box in (self.boxes[name] for name in tab.boxes if name in self.boxes):
                guard = narrowest(_guard(tab), _guard(box))
                for each, own in contents(box):
                    rules[each] = either(rules.get(each, NOBODY), narrowest(guard, own))
        return rules

    @cached_property
    def guarded(self) -> dict[Subject, Rule]:
        """What this layout's boxes restrict, or did."""
        return {subject: rule for subject, rule in self._laid_out.items() if rule != PUBLIC}

    @cached_property
    def restricted(self) -> dict[Subject, Rule]:
        """All that is not for everyone."""
        if self.above is None:
            return {
                name: EDITORS for name in self._hidden if name not in self._laid_out
            } | self.guarded
        own = {
            subject: narrowest(rule, self.above.rule(subject))
            for subject, rule in self.guarded.items()
        }
        return self.above.restricted | own

    def rule(self, subject: Subject) -> Rule:
        if isinstance(subject, str):
            return self.restricted.get(subject, PUBLIC)
        whole = FileFilter(subject.bundle)
        own = self._any_of(
            [rule for kind, rule in self._file_rules if kind in (subject, whole)], subject.bundle
        )
        return narrowest(own, self.above.rule(subject)) if self.above else own

    def _withheld(self, roles: frozenset[str]) -> frozenset[str]:
        rules = self.restricted.items()
        return frozenset(f for f, rule in rules if isinstance(f, str) and not passes(roles, rule))

    @cached_property
    def _file_rules(self) -> list[tuple[FileFilter, Rule]]:
        return [(s, rule) for s, rule in self._laid_out.items() if isinstance(s, FileFilter)]

    def file_rules(self) -> list[tuple[FileFilter, Rule]]:
        """Of this layout and those above it, each as far as all of them allow."""
        inherited = self.above.file_rules() if self.above else []
        return [(files, self.rule(files)) for files, _rule in (*self._file_rules, *inherited)]

    def shows_file(self, file: File) -> bool:
        own = any(files.matches(file) for files, _rule in self._file_rules)
        return own or bool(self.above and self.above.shows_file(file))

    def file_rule(self, file: File) -> Rule:
        """As for a field: the boxes that show a file decide who sees it."""
        own = self._any_of(
            [rule for files, rule in self._file_rules if files.matches(file)], file.bundle
        )
        return narrowest(own, self.above.file_rule(file)) if self.above else own

    def _any_of(self, rules: list[Rule], bundle: str) -> Rule:
        if rules:
            return reduce(either, rules)
        return PUBLIC if bundle == ORIGINAL or self.above else EDITORS

    @cached_property
    def _metric_rules(self) -> dict[str, Rule] | None:
        if any(box.type == "METRICS" for box in self.layout.boxes):
            return self._placements(
                self.tabs.values(), lambda box: ((m, PUBLIC) for m in box.metrics)
            )
        return None

    @cached_property
    def guarded_metrics(self) -> dict[Subject, Rule]:
        """Those that this layout's boxes restrict, or did."""
        rules = self._rules_of(_metrics) | self._retained_metrics
        return {subject: rule for subject, rule in rules.items() if rule != PUBLIC}

    @cached_property
    def named_metrics(self) -> set[str]:
        subjects = (*self.placed, *self.guarded_metrics)
        own = {str(one).removeprefix(METRIC) for one in subjects if _is_metric(one)}
        return own | (self.above.named_metrics if self.above else set())

    def metric_rule(self, name: str) -> Rule:
        """Where no box shows metrics, only those that an earlier box restricted are."""
        if self.above:
            own = self.guarded_metrics.get(METRIC + name, PUBLIC)
            return narrowest(self.above.metric_rule(name), own)
        if self._retained_metrics and METRIC + name in self._retained_metrics:
            return self._retained_metrics[METRIC + name]
        return PUBLIC if self._metric_rules is None else self._metric_rules.get(name, NOBODY)

    @cached_property
    def _roles(self) -> set[str]:
        """Every role that some rule asks about."""
        parts: list[Tab | BoxSpec] = [*self.layout.tabs, *self.layout.boxes]
        rules = [*self.restricted.values(), *self._retained_metrics.values(), *map(_guard, parts)]
        rules += [rule for box in self.layout.boxes for _subject, rule in _subjects(box)]
        rules += [rule_when(part.condition) for part in parts]
        return roles_in(rules) | (self.above._roles if self.above else set())

    def _named_by(self, kind: str) -> list[str]:
        return sorted(role.removeprefix(kind) for role in self._roles if role.startswith(kind))

    @cached_property
    def policy_fields(self) -> frozenset[str]:
        """Fields whose authorities give people a role. One that links to nothing gives none."""
        return frozenset(
            name for name in self._named_by(FIELD_ROLE) if self._schema.field(name).links
        )

    @cached_property
    def conditions(self) -> list[str]:
        return self._named_by(WHEN_ROLE)

    @cached_property
    def groups(self) -> dict[str, tuple[str, ...]]:
        """For each field of a nested group, all the fields whose values stand in step with it.

        The shipped layout's groups count too: authors and affiliations must stay aligned under a
        layout that shows only the authors.
        """
        groups: dict[str, tuple[str, ...]] = {}
        for names in self._group_names():
            joined = tuple(dict.fromkeys(n for name in names for n in groups.get(name, (name,))))
            groups |= dict.fromkeys(joined, joined)
        return groups

    def _group_names(self) -> Iterator[tuple[str, ...]]:
        for layout in filter(None, (self.layout, self._usual)):
            yield from (f.names for box in layout.boxes for f in box.fields if f.kind == "group")
        yield from self.above.groups.values() if self.above else ()

    @cached_property
    def fingerprint(self) -> str:
        """Changes whenever what an anonymous reader sees of an item might."""
        closed = sorted(
            f"{subject!r} {_for_anonymous(rule)}" for subject, rule in self.guarded.items()
        )
        hidden = sorted(name for name in self._hidden if name not in self._laid_out)
        # A public box matters only where it can open what is otherwise closed.
        bundles = {files.bundle for files, rule in self._file_rules if rule != PUBLIC}
        opened = sorted(repr(f) for f, _ in self._file_rules if bundles or f.bundle != ORIGINAL)
        if self.above and not closed:
            return self.above.fingerprint
        whole = (closed, hidden, opened, self.above and self.above.fingerprint)
        return hashlib.sha256(repr(whole).encode()).hexdigest()[:16]


def _guard(part: Tab | BoxSpec) -> Rule:
    return narrowest(_rule_of(part.security), rule_when(part.condition))


def _subjects(box: BoxSpec) -> Iterator[tuple[Subject, Rule]]:
    """Each with what its own conditions ask."""
    for field in box.fields:
        own = rule_when(field.condition)
        yield field.files or field.metadata, own
        members: Iterable[Field] = field.members or ()
        yield from ((m.metadata, narrowest(own, rule_when(m.condition))) for m in members)


def _metrics(box: BoxSpec) -> Iterator[tuple[Subject, Rule]]:
    return ((METRIC + name, PUBLIC) for name in box.metrics if box.type == "METRICS")


def _is_metric(subject: Subject) -> bool:
    return isinstance(subject, str) and subject.startswith(METRIC)


def _for_anonymous(rule: Rule) -> list[list[str]]:
    return sorted(
        sorted(roles) for roles in rule if all(role.startswith(WHEN_ROLE) for role in roles)
    )
