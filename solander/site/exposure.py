"""What a new configuration does to who sees what."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

from solander.errors import Report
from solander.messages import _
from solander.store.metrics import recorded_types
from solander.store.records import TITLE_FIELD

from .conditions import reads_field
from .current import Site
from .documents import Documents, Key
from .layout.compiled import METRIC, PageLayout
from .layout.rules import (
    ADMIN,
    PUBLIC,
    Restriction,
    Rule,
    any_of,
    describe,
    either,
    is_wider,
    narrowest,
)
from .layout.types import FileFilter, Subject
from .pages import is_entity_layout, layout_key, page_and_place


@dataclass(frozen=True)
class Exposure:
    """A field, a metric or a kind of file that more people would see."""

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


def exposed_between(before: PageLayout, after: PageLayout, name: str = "") -> Iterator[Exposure]:
    for subject, old in before.restricted.items():
        if is_wider(new := after.rule(subject), old):
            yield Exposure(name or after.name, subject, old, new)
    for files, new in after.file_rules():
        # Whether two filters take the same file depends on the file, so assume that they might.
        rivals = [
            rule
            for other, rule in before.file_rules()
            if other.bundle == files.bundle and _may_overlap(files, other)
        ]
        fresh = (files, new) not in before.file_rules() and files not in before.restricted
        narrower = [old for old in (before.rule(files), *rivals) if is_wider(new, old)]
        if fresh and narrower:
            yield Exposure(name or after.name, files, narrower[0], new)


def _exposed_metrics(
    before: PageLayout, after: PageLayout, name: str, recorded: Callable[[], set[str]]
) -> Iterator[Exposure]:
    """Administrators see every metric."""
    metrics = before.named_metrics | after.named_metrics
    if is_wider(after.metric_rule(""), before.metric_rule("")):  # as is any that no box names
        metrics |= recorded()
    for metric in sorted(metrics):
        old, new = (either(page.metric_rule(metric), any_of(ADMIN)) for page in (before, after))
        if is_wider(new, old):
            yield Exposure(name, METRIC + metric, old, new)


def _told_by_conditions(before: PageLayout, after: PageLayout, name: str) -> Iterator[Exposure]:
    """Whether a part is drawn tells readers what its condition found in a restricted field."""
    for condition in (one for one in after.conditions if one not in before.conditions):
        for field, old in before.restricted.items():
            if isinstance(field, str) and reads_field(condition, field):
                subject = _(
                    "What “%(condition)s” tells of %(field)s", condition=condition, field=field
                )
                yield Exposure(name, subject, old, PUBLIC)


def _may_overlap(one: FileFilter, other: FileFilter) -> bool:
    """An unfiltered box is told of by the filters that it opens, and two exact values differ."""
    exact = not any(f.pattern or f.value.startswith("!") for f in (one, other))
    opposite = one.value in (f"!{other.value}", other.value.removeprefix("!")) and one != other
    return bool(one.value) and not (
        one.field == other.field and other.value and (exact or opposite)
    )


def exposures(before: Site, after: Site) -> list[Exposure]:
    """A subtype or a place is named only where it differs from its entity type as a whole."""
    if before.has_pages_of(after):
        return []
    found: dict[tuple[object, ...], Exposure] = {}
    recorded = cache(recorded_types)
    for entity in _entities(before, after):
        for place in _places(entity, before, after):
            for subtype in sorted(
                {"", *before.subtypes(entity, place), *after.subtypes(entity, place)}
            ):
                name = f"{entity}.{subtype}" if subtype else entity
                name = (
                    _("%(name)s in %(place)s", name=name, place=after.tree.full_name(place))
                    if place
                    else name
                )
                old, new = (site.page(entity, subtype, place) for site in (before, after))
                for one in (
                    *exposed_between(old, new, name),
                    *_exposed_metrics(old, new, name, recorded),
                    *_told_by_conditions(old, new, name),
                ):
                    found.setdefault((entity, one.subject, one.before, one.after), one)
    return list(found.values())


def report_exposure(before: Site, after: Site, report: Report) -> None:
    for exposure in exposures(before, after):
        report.warn(exposure.page, str(exposure))
    report_surprises(before, after, report)


def report_surprises(before: Site, after: Site, report: Report) -> None:
    hidden = after.setting("metadata.hidden")
    for entity in _entities(before, after):
        if (after.layout(entity), hidden) == (
            before.layout(entity),
            before.setting("metadata.hidden"),
        ):
            continue
        if after.page(entity).rule(TITLE_FIELD) != PUBLIC == before.page(entity).rule(TITLE_FIELD):
            report.warn(
                entity,
                _("No public box of a public tab shows dc.title, so readers will not see titles."),
            )
        for field in hidden:
            if any(page.rule(field) == PUBLIC for page in _pages(after, entity)):
                report.warn(
                    entity,
                    _("%(field)s is on the hidden list, but a public box shows it.", field=field),
                )


def restrictions_to_keep(before: Site, documents: Documents) -> Documents:
    """Dropping a field from a layout must not publish it, so its rule outlives its box.

    Restrictions among `documents` release some: what was kept before and is not in them.
    """
    after = before.with_documents(documents)
    names = {key.name for key in documents if key.kind == "layout"}
    names |= {
        entity
        for entity in _entities(before, after)
        if before.layout(entity) != after.layout(entity)
    }
    kept = {}
    for name in sorted(names):
        entity, place = page_and_place(name)
        if not entity.startswith("@") and (not place or before.is_own(Key("layout", name))):
            kept[Key("restrictions", name)] = _kept(before, after, entity, place)
    return kept


def _kept(before: Site, after: Site, entity: str, place: str) -> tuple[Restriction, ...] | None:
    own = layout_key(entity, place)
    key = Key("restrictions", own.name)
    if place and not after.is_own(own):
        return None  # deleting a place's layout lifts its rules, and is reported as such
    released = {r.subject for r in before.document(key) or ()} - {
        r.subject for r in after.document(key) or ()
    }
    placed = after.layer(own.name).placed if after.is_own(own) else set()
    rules = {r.subject: r.rule for r in after.document(key) or () if r.subject not in placed}
    for subtype in ("", *before.layer(own.name).subtypes):
        for subject, rule in _guarded(before.layer(own.name, subtype)).items():
            if subject not in placed | released:
                rules[subject] = narrowest(rules.get(subject, rule), rule)
    # No record is needed of what the new layout restricts in the same way.
    bare = _guarded(after.with_documents({key: None}).layer(own.name))
    return (
        tuple(Restriction.of(s, rule) for s, rule in rules.items() if bare.get(s) != rule) or None
    )


def _guarded(page: PageLayout) -> dict[Subject, Rule]:
    return page.guarded | page.guarded_metrics


def _entities(before: Site, after: Site) -> list[str]:
    laid_out = {
        name for site in (before, after) for name in site.names("layout") if is_entity_layout(name)
    }
    return sorted(laid_out | before.schema.entities.keys())


def _places(entity: str, *sites: Site) -> list[str]:
    """The whole site, each place with a layout of its own, and each that has moved."""
    nodes = sites[-1].tree.nodes
    own = {place for site in sites for place in nodes if site.is_own(layout_key(entity, place))}
    moved = {
        place
        for place, node in nodes.items()
        if sites[0].tree.nodes.get(place, node).parent != node.parent
    }
    return ["", *(node.uuid for node in sites[-1].tree.below() if node.uuid in own | moved)]


def _pages(site: Site, entity: str) -> list[PageLayout]:
    return [site.page(entity, subtype) for subtype in ("", *site.page(entity).subtypes)]
