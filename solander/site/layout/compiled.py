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
    Restriction,
    Rule,
    either,
    narrowest,
    passes,
    rule_of,
)
from .types import BoxSpec, FileFilter, Layout, Subject, Tab

T = TypeVar("T")
_rule_of = lru_cache(maxsize=4096)(rule_of)


class PageLayout:
    def __init__(
        self,
        entity: str,
        subtype: str,
        layout: Layout,
        *,
        hidden: Sequence[str],
        retained: Sequence[Restriction],
        usual: Layout | None,
        schema: Schema,
    ) -> None:
        self.entity = entity
        self.name = f"{entity}.{subtype}" if subtype else entity
        self.layout = layout
        self.subtypes = frozenset(tab.subtype for tab in layout.tabs if tab.subtype)
        own_tabs = (tab for tab in layout.tabs if tab.subtype == subtype)
        self.tabs = {tab.name: tab for tab in sorted(own_tabs, key=lambda tab: tab.priority)}
        self.boxes = {box.name: box for box in layout.boxes}
        self._hidden, self._retained, self._usual, self._schema = hidden, retained, usual, schema
        self.withheld = lru_cache(maxsize=256)(self._withheld)

    def admits(self, roles: frozenset[str], part: Tab | BoxSpec) -> bool:
        return part.security.level == "public" or passes(roles, _rule_of(part.security))

    @cached_property
    def placed(self) -> set[Subject]:
        """All that some tab shows, in any subtype."""
        return set(self._placements(self.layout.tabs, BoxSpec.subjects))

    @cached_property
    def _laid_out(self) -> dict[Subject, Rule]:
        loose: dict[Subject, Rule] = {}
        for box in self.layout.boxes:
            if (rule := _rule_of(box.security)) != PUBLIC:
                loose |= {each: either(loose.get(each, NOBODY), rule) for each in box.subjects()}
        # Each of these overrules those before it.
        return {
            **loose,
            **self._placements(self.layout.tabs, BoxSpec.subjects),
            **self._placements(self.tabs.values(), BoxSpec.subjects),
            **{restriction.subject: restriction.rule for restriction in self._retained},
        }

    def _placements(
        self, tabs: Iterable[Tab], contents: Callable[[BoxSpec], Iterable[T]]
    ) -> dict[T, Rule]:
        rules: dict[T, Rule] = {}
        for tab in tabs:
            for box in (self.boxes[name] for name in tab.boxes if name in self.boxes):
                rule = narrowest(_rule_of(tab.security), _rule_of(box.security))
                rules |= {each: either(rules.get(each, NOBODY), rule) for each in contents(box)}
        return rules

    @cached_property
    def guarded(self) -> dict[Subject, Rule]:
        """What boxes restrict, or did."""
        return {subject: rule for subject, rule in self._laid_out.items() if rule != PUBLIC}

    @cached_property
    def restricted(self) -> dict[Subject, Rule]:
        """All that is not for everyone."""
        return {name: EDITORS for name in self._hidden if name not in self._laid_out} | self.guarded

    def rule(self, subject: Subject) -> Rule:
        if isinstance(subject, FileFilter):
            whole = FileFilter(subject.bundle)
            rules = [rule for kind, rule in self._file_rules if kind in (subject, whole)]
            return reduce(either, rules) if rules else self._unplaced(subject.bundle)
        return self.restricted.get(subject, PUBLIC)

    def _withheld(self, roles: frozenset[str]) -> frozenset[str]:
        rules = self.restricted.items()
        return frozenset(f for f, rule in rules if isinstance(f, str) and not passes(roles, rule))

    @cached_property
    def _file_rules(self) -> list[tuple[FileFilter, Rule]]:
        return [(s, rule) for s, rule in self._laid_out.items() if isinstance(s, FileFilter)]

    def shows_file(self, file: File) -> bool:
        return any(files.matches(file) for files, _rule in self._file_rules)

    def file_rule(self, file: File) -> Rule:
        """As for a field: the boxes that show a file decide who sees it."""
        rules = [rule for files, rule in self._file_rules if files.matches(file)]
        return reduce(either, rules) if rules else self._unplaced(file.bundle)

    @staticmethod
    def _unplaced(bundle: str) -> Rule:
        return PUBLIC if bundle == ORIGINAL else EDITORS

    @cached_property
    def metric_rules(self) -> dict[str, Rule] | None:
        """None where no box shows metrics, and so none is restricted."""
        if any(box.type == "METRICS" for box in self.layout.boxes):
            return self._placements(self.tabs.values(), lambda box: box.metrics)
        return None

    @cached_property
    def policy_fields(self) -> frozenset[str]:
        """Fields whose authorities give people a role. One that links to nothing gives none."""
        parts: list[Tab | BoxSpec] = [*self.layout.tabs, *self.layout.boxes]
        rules = [*self.restricted.values(), *(_rule_of(part.security) for part in parts)]
        roles = {role for rule in rules for needed in rule for role in needed}
        names = (role.removeprefix(FIELD_ROLE) for role in roles if role.startswith(FIELD_ROLE))
        return frozenset(name for name in names if self._schema.field(name).links)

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

    @cached_property
    def fingerprint(self) -> str:
        """Changes whenever what an anonymous reader sees of an item might."""
        closed = sorted(map(repr, self.restricted))
        # A public box matters only where it can open what is otherwise closed.
        bundles = {files.bundle for files, rule in self._file_rules if rule != PUBLIC}
        opened = sorted(repr(f) for f, _ in self._file_rules if bundles or f.bundle != ORIGINAL)
        return hashlib.sha256(repr((closed, opened)).encode()).hexdigest()[:16]
