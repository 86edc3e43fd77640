"""The document that describes an item. Its JSON form is a stored format: only add to it.

A part that a newer release has added is refused, never dropped: it may be a restriction.
"""

from collections.abc import Iterable, Mapping
from typing import Literal
from uuid import UUID

from msgspec import Struct

ENTITY_FIELD = "dspace.entity.type"
OWNER_FIELD = "dspace.object.owner"
TITLE_FIELD = "dc.title"
DEFAULT_ENTITY = "Publication"
ORIGINAL = "ORIGINAL"
AUTHOR_FIELDS = ("dc.contributor.author", "dc.creator")
# How people belong to organisation units, and units to each other.
MEMBERSHIP_FIELDS = {
    "member": "person.affiliation.name",
    "sub-unit": "organization.parentOrganization",
}

Visibility = Literal["public", "unlisted", "restricted"]
PUBLIC: Visibility = "public"
UNLISTED: Visibility = "unlisted"  # read by whoever has its address, and in no list
RESTRICTED: Visibility = "restricted"

NO_CONFIDENCE = -1
LINKED = 400  # the least confidence at which an authority counts as a relation
ACCEPTED = 600


class Value(Struct, frozen=True, array_like=True, gc=False, forbid_unknown_fields=True):
    text: str
    language: str | None = None
    authority: str | None = None
    confidence: int = NO_CONFIDENCE
    level: int = 0  # 0: everyone; 1: also the trusted group; 2: only owner and administrators

    @property
    def is_gap(self) -> bool:
        return self.text == GAP.text


# Holds the place of a missing member in a nested group. The text is DSpace-CRIS's.
GAP = Value("#PLACEHOLDER_PARENT_METADATA_VALUE#")

Values = tuple[Value, ...]
Metadata = Mapping[str, Values]


def first_text(metadata: Metadata, field: str) -> str:
    for value in metadata.get(field, ()):
        if not value.is_gap:
            return value.text
    return ""


def authorities(metadata: Metadata, field: str) -> set[str]:
    return {value.authority for value in metadata.get(field, ()) if value.authority}


def links(metadata: Metadata, fields: Iterable[str]) -> set[str]:
    """The authorities that are sure enough to count as relations."""
    values = (value for field in fields for value in metadata.get(field, ()))
    return {value.authority for value in values if value.authority and value.confidence >= LINKED}


def as_uuid(text: str) -> str | None:
    """The usual spelling of a UUID, or None if the text is not one."""
    try:
        return str(UUID(text)) if len(text) == 36 else None
    except ValueError:
        return None


class Policy(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """Who may read a file, and between which days (both included) in the site's time zone."""

    who: Literal["everyone", "signed-in", "groups"] = "everyone"
    groups: tuple[str, ...] = ()
    start: str = ""
    end: str = ""


class File(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    number: int  # unique in its item and never used again; 0 until the file is attached
    name: str
    sha256: str
    size: int
    media_type: str
    bundle: str
    metadata: Metadata = {}
    policies: tuple[Policy, ...] = ()  # none: it is open
    reason: str = ""  # for its embargo
    listed: bool = True  # may those who cannot read it see its name?

    def first(self, field: str) -> str:
        return first_text(self.metadata, field)


class Record(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """All that a save can change, and so all that history keeps."""

    metadata: Metadata
    collection: str
    mapped: tuple[str, ...] = ()
    files: tuple[File, ...] = ()
    withdrawn: bool = False
    visibility: Visibility = "public"
    readers: tuple[str, ...] = ()  # the groups that may read a restricted item
    submitter: str = ""  # an account

    @property
    def entity(self) -> str:
        return first_text(self.metadata, ENTITY_FIELD) or DEFAULT_ENTITY
