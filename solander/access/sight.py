"""The rules of reading: what one viewer sees of one record."""

from collections.abc import Iterable
from types import MappingProxyType

from msgspec.structs import replace

from solander.site import Site
from solander.site.conditions import Facts, holds, is_lasting
from solander.site.fields import ACCOUNT, GROUP
from solander.site.layout.rules import (
    ADMIN,
    EDITOR,
    FIELD_ROLE,
    GROUP_ROLE,
    OWNER,
    WHEN_ROLE,
    passes,
)
from solander.store.records import (
    GAP,
    ORIGINAL,
    RESTRICTED,
    File,
    Metadata,
    Policy,
    Record,
    Value,
    Values,
    authorities,
)

from .functions import EDIT, MANAGE_FILES, READ_CLOSED, WITHDRAW, functions_on, reading
from .policies import admits, opening_day
from .viewer import Viewer
from .visible import is_unlisted

# DSpace keeps what it makes from thesis.pdf as thesis.pdf.jpg and thesis.pdf.txt in these.
PICTURE_BUNDLES = ("THUMBNAIL", "PREVIEW")
DERIVED_BUNDLES = (*PICTURE_BUNDLES, "TEXT")


class Sight:
    def __init__(self, viewer: Viewer, site: Site, uuid: str, record: Record) -> None:
        self.layout = site.page_of(record.metadata, record.collection)
        self._viewer, self._site = viewer, site
        self.owner = owner = uuid in viewer.owns
        self.functions = functions_on(viewer, uuid, record)
        self.works_on_it = owner or reading(self.functions)
        self.reads = (
            record.visibility != RESTRICTED
            or self.works_on_it
            or viewer.timeless
            or not viewer.groups.isdisjoint(record.readers)
        )
        self.tombstone = record.withdrawn and WITHDRAW.name not in self.functions
        self.roles = frozenset(self._roles(record, owner)) if viewer.uuid else frozenset()
        if self.layout.conditions:
            self.roles |= set(self._conditions_met(record, owner))
        self.withheld = frozenset() if viewer.system else self.layout.withheld(self.roles)
        trusted = site.setting("metadata.trusted_group") in viewer.groups
        self.level = 2 if viewer.admin or owner else int(trusted)

    def _roles(self, record: Record, owner: bool) -> Iterable[str]:
        viewer = self._viewer
        yield from (GROUP_ROLE + name for name in viewer.groups)
        if viewer.admin:
            yield from (ADMIN, EDITOR)
        if owner:
            yield from (OWNER, EDITOR)
        if not self.functions.isdisjoint((EDIT.name, MANAGE_FILES.name)):
            yield EDITOR
        for field in self.layout.policy_fields:
            if not self._keys(field).isdisjoint(authorities(record.metadata, field)):
                yield FIELD_ROLE + field

    def _conditions_met(self, record: Record, owner: bool) -> Iterable[str]:
        viewer = self._viewer
        names = {
            "signed_in": viewer.signed_in,
            "admin": viewer.admin,
            "owner": owner,
            "groups": sorted(viewer.groups),
            "entity": record.entity,
            "has_files": any(file.bundle == ORIGINAL for file in record.files),
            "today": self._site.today,
        }
        facts = Facts(
            names,
            lambda field: [v.text for v in record.metadata.get(field, ()) if not v.is_gap],
            self._site.setting,
        )
        for condition in self.layout.conditions:
            if (is_lasting(condition) or not viewer.timeless) and holds(condition, facts):
                yield WHEN_ROLE + condition

    def _keys(self, field: str) -> frozenset[str]:
        """The authorities that name this viewer, in a field of this kind."""
        links, viewer = self._site.schema.field(field).links, self._viewer
        if ACCOUNT in links:
            return frozenset({viewer.uuid})
        return viewer.group_uuids if GROUP in links else viewer.owns

    def sees(self, field: str, value: Value) -> bool:
        return value.level <= self.level and field not in self.withheld

    def metadata(self, stored: Metadata) -> dict[str, Values]:
        seen = {}
        for field, values in stored.items():
            if field in self.withheld:
                continue
            for value in values:
                if value.level > self.level:
                    values = self._lowered(field, values)
                    break
            if values:
                seen[field] = values
        return seen

    def _lowered(self, field: str, values: Values) -> Values:
        if field not in self.layout.groups:
            return tuple(value for value in values if value.level <= self.level)
        # A gap keeps the later entries in step. Trailing ones would only tell of what is withheld.
        kept = [value if value.level <= self.level else GAP for value in values]
        while kept and kept[-1].is_gap:
            kept.pop()
        return tuple(kept)

    def sees_file(self, file: File, among: tuple[File, ...]) -> bool:
        """May they read it, and with that what is made from it?"""
        return self._viewer.system or (self._is_offered(file, among) and self._is_open(file))

    def knows_of(self, file: File, among: tuple[File, ...]) -> bool:
        """May they see its name, though they may not read it?"""
        return file.listed and file.bundle not in DERIVED_BUNDLES and self._is_offered(file, among)

    def _is_open(self, file: File) -> bool:
        if (
            not file.policies
            or self.owner
            or not self.functions.isdisjoint((READ_CLOSED.name, MANAGE_FILES.name))
        ):
            return True
        viewer = self._viewer
        return admits(
            file.policies, self._site.today, signed_in=viewer.signed_in, groups=viewer.groups
        )

    def _is_offered(self, file: File, among: tuple[File, ...]) -> bool:
        if is_unlisted(file) and EDITOR not in self.roles:
            return False
        sources = _sources(file, among)
        if file.bundle in DERIVED_BUNDLES and not sources and EDITOR not in self.roles:
            # Its source may have been renamed: while any original is closed, so is this.
            sources = [other for other in among if other.bundle == ORIGINAL]
        elif sources and file.bundle in PICTURE_BUNDLES and not self.layout.shows_file(file):
            return all(self.sees_file(source, among) for source in sources)
        return all(self.sees_file(s, among) for s in sources) and passes(
            self.roles, self.layout.file_rule(file)
        )

    def file(self, file: File) -> File:
        """A readable one, with the details that they may see."""
        manages = MANAGE_FILES.name in self.functions
        return replace(
            file,
            metadata=MappingProxyType(self.file_metadata(file)),
            reason=file.reason if manages else "",
        )

    def closed_file(self, file: File) -> File:
        opens = opening_day(file, self._site.today)
        return replace(self.file(file), sha256="", policies=(Policy(start=opens),) if opens else ())

    def file_metadata(self, file: File) -> dict[str, Values]:
        editor = self._viewer.system or EDITOR in self.roles
        hidden = () if editor else self._site.setting("metadata.hidden")
        return {
            field: seen
            for field, values in file.metadata.items()
            if field not in hidden and (seen := tuple(v for v in values if v.level <= self.level))
        }


def _sources(file: File, among: tuple[File, ...]) -> list[File]:
    if file.bundle not in DERIVED_BUNDLES:
        return []
    name = file.name.rpartition(".")[0]
    return [other for other in among if other.bundle == ORIGINAL and other.name == name]
