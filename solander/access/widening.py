"""Whether an edit lets more people read something. Only those who manage access may do that."""

from collections.abc import Iterable, Iterator

from solander.errors import Fault
from solander.messages import _
from solander.site import Site
from solander.site.conditions import quoted_in
from solander.site.exposure import Exposure, exposed_between
from solander.site.layout.rules import WHEN_ROLE, is_wider, passes
from solander.site.layout.types import FileFilter
from solander.store.items import StoredItem
from solander.store.records import (
    AUTHOR_FIELDS,
    ENTITY_FIELD,
    MEMBERSHIP_FIELDS,
    OWNER_FIELD,
    File,
    Record,
    authorities,
)

from .contexts import UNIT
from .functions import MANAGE_ACCESS, functions_on, may
from .policies import opens_wider
from .sight import DERIVED_BUNDLES, Sight
from .viewer import ANONYMOUS, Viewer
from .visible import is_unlisted


def revealed_by(site: Site, before: Record, after: Record) -> list[Exposure]:
    """What the item holds that its new type, subtype or collection would show to more people."""
    old, new = (site.page_of(one.metadata, one.collection) for one in (before, after))
    return [
        exposure
        for exposure in (exposed_between(old, new) if old is not new else ())
        if (
            any(map(exposure.subject.matches, after.files))
            if isinstance(exposure.subject, FileFilter)
            else exposure.subject in after.metadata
        )
    ]


def widening_faults(viewer: Viewer, site: Site, stored: StoredItem, after: Record) -> list[Fault]:
    """Each part of the edit that this viewer may not make."""
    places = (
        []
        if may(viewer, MANAGE_ACCESS)
        else list(_reaching_elsewhere(viewer, site, stored.record, after))
    )
    if not may(viewer, MANAGE_ACCESS, stored):
        places += [*_in_metadata(site, stored, after), *_in_files(site, stored, after)]
        if functions_on(viewer, stored.uuid, after) - functions_on(
            viewer, stored.uuid, stored.record
        ):
            moved = after.collection != stored.record.collection
            places.append("collection" if moved else AUTHOR_FIELDS[0])
    message = _(
        "This would let more people see something restricted, which needs the right to"
        " manage access."
    )
    return [Fault(place, message) for place in dict.fromkeys(places)]


def _gains(before: Record, after: Record, field: str) -> bool:
    return bool(authorities(after.metadata, field) - authorities(before.metadata, field))


def _reaching_elsewhere(viewer: Viewer, site: Site, before: Record, after: Record) -> Iterator[str]:
    """Edits that give rights over other items, so that managing this one is not enough."""
    # Whoever owns a profile passes each policy that names that person, whatever its type is now.
    named = _named_by_policies(site)
    if not named.isdisjoint((before.entity, after.entity)):
        yield from [OWNER_FIELD] if _gains(before, after, OWNER_FIELD) else []
        owned = before.entity in named or OWNER_FIELD in after.metadata
        yield from [ENTITY_FIELD] if before.entity != after.entity and owned else []
    if any(held.grant.context == UNIT.name for held in viewer.held):
        yield from (field for field in MEMBERSHIP_FIELDS.values() if _gains(before, after, field))


def _named_by_policies(site: Site) -> set[str]:
    """Entity types."""
    fields = (field for name in site.names("layout") for field in site.layer(name).policy_fields)
    return {"Person", *(entity for field in fields for entity in site.schema.field(field).links)}


def _in_metadata(site: Site, stored: StoredItem, after: Record) -> Iterator[str]:
    before = stored.record
    policy_fields = site.page_of(after.metadata, after.collection).policy_fields
    yield from (
        field for field in (OWNER_FIELD, *sorted(policy_fields)) if _gains(before, after, field)
    )
    if revealed_by(site, before, after):
        moved, retyped = before.collection != after.collection, before.entity != after.entity
        yield (
            ENTITY_FIELD
            if retyped
            else "collection"
            if moved
            else site.setting("layout.subtype_field")
        )
    elif _meets_new_condition(site, stored, after):
        yield from (
            f
            for f in {**before.metadata, **after.metadata}
            if before.metadata.get(f) != after.metadata.get(f)
        )


def _meets_new_condition(site: Site, stored: StoredItem, after: Record) -> bool:
    """Does a condition now hold, for some kind of viewer, that shows what the item already had?"""
    layout = site.page_of(after.metadata, after.collection)
    if not layout.conditions:
        return False
    before = stored.record
    for probe in _probes({word for one in layout.conditions for word in quoted_in(one)}):
        old, new = (Sight(probe, site, stored.uuid, one).roles for one in (before, after))
        gained = {role for role in new - old if role.startswith(WHEN_ROLE)}
        rules = [*map(layout.rule, before.metadata), *map(layout.file_rule, before.files)]
        for needed in (roles for rule in rules for roles in rule if roles & gained):
            others = {role for role in needed if not role.startswith(WHEN_ROLE)}
            if (
                any(needed in rule and not passes(old | others, rule) for rule in rules)
                and needed <= new | others
            ):
                return True
    return False


def _in_files(site: Site, stored: StoredItem, after: Record) -> Iterator[str]:
    before = stored.record
    if before.files == after.files:
        return
    layout = site.page_of(after.metadata, after.collection)
    earlier = {file.number: file for file in before.files}
    for file in after.files:
        old = earlier.get(file.number)
        if (
            old
            and old != file
            and (
                opens_wider(old, file, site.today)
                or (is_unlisted(old) and not is_unlisted(file))
                or is_wider(layout.file_rule(file), layout.file_rule(old))
            )
        ) or (
            old
            and file.bundle in DERIVED_BUNDLES
            and _opens_with_source(site, stored, after, old, file)
        ):
            yield f"file-{file.number}"


def _opens_with_source(site: Site, stored: StoredItem, after: Record, old: File, new: File) -> bool:
    """A thumbnail follows the file that it is named after, and either can be renamed or removed."""
    before = stored.record
    groups = {group for file in before.files for policy in file.policies for group in policy.groups}
    for probe in _probes(groups):
        sight = Sight(probe, site, stored.uuid, after)
        if sight.sees_file(new, after.files) and not sight.sees_file(old, before.files):
            return True
    return False


def _probes(groups: Iterable[str]) -> list[Viewer]:
    """Each kind of reader that these groups tell apart."""
    members = (Viewer("probe", groups=frozenset({group})) for group in groups)
    return [ANONYMOUS, Viewer("probe"), *members]
