"""What a new configuration does to who sees what."""

from collections.abc import Iterator
from dataclasses import dataclass

from solander.errors import Report
from solander.messages import _

from .current import Site
from .documents import Documents, Key
from .layout.compiled import PageLayout
from .layout.rules import PUBLIC, Restriction, Rule, describe, is_wider, narrowest
from .layout.types import Subject


@dataclass(frozen=True)
class Exposure:
    """A field, or a kind of file, that more people would see."""

    page: str
    subject: Subject
    before: Rule
    after: Rule

    def __str__(self) -> str:
        return _(
            "%(subject)s becomes visible to more people: %(after)s (before: %(before)s).",
            subject=self.subject,
            after=describe(self.after),
            before=describe(self.before),
        )


def exposed_between(before: PageLayout, after: PageLayout) -> Iterator[Exposure]:
    for subject, old in before.restricted.items():
        if is_wider(new := after.rule(subject), old):
            yield Exposure(after.name, subject, old, new)


def exposures(before: Site, after: Site) -> list[Exposure]:
    return [
        exposure
        for entity in _entities(before, after)
        for subtype in sorted({"", *before.page(entity).subtypes, *after.page(entity).subtypes})
        for exposure in exposed_between(
            _page(before, entity, subtype), _page(after, entity, subtype)
        )
    ]


def report_exposure(before: Site, after: Site, report: Report) -> None:
    for exposure in exposures(before, after):
        report.warn(exposure.page, str(exposure))
    for entity in _entities(before, after):
        layout, hidden = after.layout(entity), after.setting("metadata.hidden")
        if (layout, hidden) == (before.layout(entity), before.setting("metadata.hidden")):
            continue
        for field in hidden:
            if any(page.rule(field) == PUBLIC for page in _pages(after, entity)):
                message = _(
                    "%(field)s is on the hidden list, but a public box shows it.", field=field
                )
                report.warn(entity, message)


def restrictions_to_keep(before: Site, documents: Documents) -> Documents:
    """Dropping a field from a layout must not publish it, so its rule outlives its box."""
    after = before.with_documents(documents)
    kept: dict[Key, object] = {}
    for entity in _entities(before, after):
        key, own = Key("restrictions", entity), Key("layout", entity)
        if key in documents or (
            own not in documents and before.layout(entity) == after.layout(entity)
        ):
            continue
        placed = after.page(entity).placed if after.is_own(own) else set()
        rules: dict[Subject, Rule] = {}
        for page in _pages(before, entity):
            for subject, rule in page.guarded.items():
                if subject not in placed:
                    rules[subject] = narrowest(rules.get(subject, rule), rule)
        # Going back to a shipped layout needs no record of what that restricts in the same way.
        bare = after.with_documents({key: None}).page(entity).guarded
        kept[key] = (
            tuple(Restriction.of(s, r) for s, r in rules.items() if bare.get(s) != r) or None
        )
    return kept


def _entities(before: Site, after: Site) -> list[str]:
    laid_out = {name for site in (before, after) for name in site.names("layout") if name[0] != "@"}
    return sorted(laid_out | before.schema.entities.keys())


def _page(site: Site, entity: str, subtype: str) -> PageLayout:
    return site.page(entity, subtype if subtype in site.page(entity).subtypes else "")


def _pages(site: Site, entity: str) -> list[PageLayout]:
    return [site.page(entity, subtype) for subtype in ("", *site.page(entity).subtypes)]
