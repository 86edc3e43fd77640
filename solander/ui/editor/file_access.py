"""The inputs that say who may read a file: one rule and, beside it, an embargo."""

from dataclasses import dataclass, replace
from typing import Any

from solander.content.validation import clean_text, problem_with_days
from solander.messages import _
from solander.site import Site
from solander.site.conditions import Facts, holds
from solander.store.records import File, Policy

from .parts import Posted

EMBARGO_CONDITION = 'setting("embargo.enabled")'


def offers_embargo(site: Site) -> bool:
    return holds(EMBARGO_CONDITION, Facts({}, lambda _field: [], site.setting))


@dataclass(frozen=True)
class FileAccess:
    rule: Policy
    embargo: str  # the day on which it opens to everyone, whatever the rule
    reason: str
    listed: bool
    has_embargo_input: bool
    others: tuple[Policy, ...]  # imported ones, beyond what these inputs can say

    @classmethod
    def of(cls, file: File, has_embargo_input: bool) -> "FileAccess":
        """Without its own input, an embargo that stands alone is shown as the rule."""
        apart = has_embargo_input or len(file.policies) > 1
        embargo = next((p for p in file.policies if apart and p == Policy(start=p.start)), None)
        rule, *others = [policy for policy in file.policies if policy is not embargo] or [Policy()]
        day = embargo.start if embargo else ""
        return cls(rule, day, file.reason, file.listed, has_embargo_input, tuple(others))

    @classmethod
    def sent(cls, file: File, posted: Posted, key: str, site: Site) -> "FileAccess":
        def text(name: str) -> str:
            return clean_text(posted.get(f"{key}-{name}", ""))

        # As the form was drawn: the module may have been switched off since, which opens nothing.
        shown, who = cls.of(file, f"{key}-embargo" in posted), text("who")
        if who not in ("everyone", "signed-in", "groups"):
            return cls.of(file, offers_embargo(site))
        groups = tuple(posted.getlist(f"{key}-groups")) if who == "groups" else ()
        if set(groups) == set(shown.rule.groups):
            groups = shown.rule.groups
        return replace(
            shown,
            rule=Policy(who, groups, text("start"), text("end")),  # type: ignore[arg-type]
            embargo=text("embargo") if shown.has_embargo_input else shown.embargo,
            reason=text("reason")
            if shown.has_embargo_input and offers_embargo(site)
            else shown.reason,
            listed=f"{key}-unlisted" not in posted,
        )

    @property
    def policies(self) -> tuple[Policy, ...]:
        rule = () if self.rule == Policy() else (self.rule, *self.others)
        return (*rule, Policy(start=self.embargo)) if self.embargo else rule

    @property
    def problem(self) -> str:
        rule = self.rule
        if (
            self.embargo
            and rule != Policy()
            and rule.who == "everyone"
            and rule.start < self.embargo
        ):
            return _(
                "Everyone could read it during its embargo. Empty From and Until, or choose"
                " other readers."
            )
        return next(filter(None, (problem_with_days(p.start, p.end) for p in self.policies)), "")

    def changes_to(self, file: File) -> dict[str, Any]:
        shown = FileAccess.of(file, self.has_embargo_input)
        parts = ("policies", "reason", "listed")
        return {p: getattr(self, p) for p in parts if getattr(self, p) != getattr(shown, p)}
