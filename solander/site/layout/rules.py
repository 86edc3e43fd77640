"""Who may see something, in a form that can be tested, combined, compared and put in words.

A viewer has *roles* on an item, such as "owner" or "group:Staff". A rule lists sets of roles, and
passes whoever has all the roles of one set.
"""

from collections.abc import Iterable, Set
from functools import reduce

from msgspec import Struct

from solander.messages import _

from .types import FileFilter, Security, Subject

Rule = frozenset[frozenset[str]]

ADMIN = "admin"
OWNER = "owner"
EDITOR = "editor"
GROUP_ROLE = "group:"
FIELD_ROLE = "field:"
WHEN_ROLE = "when:"  # had by every viewer for whom the condition that follows holds
EVERYONE = "Anonymous"  # DSpace's name for the group that all belong to

PUBLIC: Rule = frozenset({frozenset()})
NOBODY: Rule = frozenset()


def any_of(*roles: str) -> Rule:
    return frozenset(frozenset({role}) for role in roles)


EDITORS = any_of(EDITOR)


def rule_of(security: Security) -> Rule:
    roles = [role for role in (OWNER, ADMIN) if role in security.level]
    policy = security.level.startswith("policy")
    if security.level == "public" or (policy and EVERYONE in security.groups):
        return PUBLIC
    if policy:
        roles += [GROUP_ROLE + name for name in security.groups]
        roles += [FIELD_ROLE + name for name in security.fields]
    return any_of(*roles)


def rule_when(condition: str) -> Rule:
    """Editors pass whatever it says: they must reach a field that the page leaves out."""
    return any_of(WHEN_ROLE + condition, EDITOR) if condition else PUBLIC


def roles_in(rules: Iterable[Rule]) -> set[str]:
    return {role for rule in rules for needed in rule for role in needed}


def passes(roles: Set[str], rule: Rule) -> bool:
    return rule is PUBLIC or any(needed <= roles for needed in rule)


def either(one: Rule, other: Rule) -> Rule:
    return _simplified(one | other)


def narrowest(one: Rule, other: Rule) -> Rule:
    """Passes those who pass both."""
    if one is PUBLIC or other is PUBLIC:
        return other if one is PUBLIC else one
    return _simplified(frozenset(first | second for first in one for second in other))


def _simplified(rule: Rule) -> Rule:
    if frozenset() in rule:
        return PUBLIC
    rule = frozenset(roles - {EDITOR} if roles & {ADMIN, OWNER} else roles for roles in rule)
    return frozenset(roles for roles in rule if not any(other < roles for other in rule))


def is_wider(new: Rule, old: Rule) -> bool:
    """Does anyone pass the new rule who fails the old one?"""
    return any(
        not passes(roles | {EDITOR} if roles & {ADMIN, OWNER} else roles, old) for roles in new
    )


def describe(rule: Rule) -> str:
    if rule == PUBLIC:
        return _("everyone")
    kinds = sorted(reduce(_both, sorted(map(_role_name, roles)) or [""]) for roles in rule)
    return "; ".join(kinds) or _("nobody")


def _both(first: str, second: str) -> str:
    return _("%(some)s who are also %(others)s", some=first, others=second)


def _role_name(role: str) -> str:
    if role.startswith(GROUP_ROLE):
        return _("members of %(group)s", group=role.removeprefix(GROUP_ROLE))
    if role.startswith(WHEN_ROLE):
        return _("those for whom “%(condition)s” holds", condition=role.removeprefix(WHEN_ROLE))
    if role.startswith(FIELD_ROLE):
        return _("people named in %(field)s", field=role.removeprefix(FIELD_ROLE))
    return {ADMIN: _("administrators"), OWNER: _("owners"), EDITOR: _("editors")}[role]


class Restriction(Struct, frozen=True, forbid_unknown_fields=True):
    """A rule as it is stored."""

    subject: str | FileFilter
    visible_to: tuple[tuple[str, ...], ...]

    @classmethod
    def of(cls, subject: Subject, rule: Rule) -> "Restriction":
        return cls(subject, tuple(sorted(tuple(sorted(roles)) for roles in rule)))

    @property
    def rule(self) -> Rule:
        return _simplified(frozenset(map(frozenset, self.visible_to)))
