"""DSpace's relationships between entities, as the fields that link here."""

import re

from solander.store.records import TITLE_FIELD, Metadata, first_text

# By what is linked to, and from where. DSpace calls the first "isAuthorOfPublication".
_FIELDS = {
    ("Author", "Publication"): "dc.contributor.author",
    ("Editor", "Publication"): "dc.contributor.editor",
    ("Advisor", "Publication"): "dc.contributor.advisor",
    ("Contributor", "Publication"): "dc.contributor.other",
    ("Project", "Publication"): "dc.relation.project",
    ("OrgUnit", "Publication"): "dc.description.sponsorship",  # which a unit's page lists
    ("Journal", "Publication"): "dc.relation.journal",
    ("JournalIssue", "Publication"): "dc.relation.ispartof",
    ("Dataset", "Publication"): "dc.relation.product",
    ("OrgUnit", "Person"): "person.affiliation.name",
    ("Person", "Project"): "crispj.coinvestigators",
    ("OrgUnit", "Project"): "crispj.organization",
    ("FundingAgency", "Project"): "crispj.funder",
    ("ParentOrgUnit", "ChildOrgUnit"): "organization.parentOrganization",
}
_OPEN_ENDED = {"isParentOrgUnitOf": "ChildOrgUnit", "isChildOrgUnitOf": "ParentOrgUnit"}
_NAME = re.compile(r"is([A-Z]\w*?)Of([A-Z]\w*)")


def link_field(relation: str) -> tuple[str, bool]:
    """The field, and whether it belongs to the other item: a work names its authors."""
    found = _NAME.fullmatch(relation + _OPEN_ENDED.get(relation, ""))
    ends = (found[1], found[2]) if found else ("", "")
    if field := _FIELDS.get((ends[1], ends[0])):
        return field, True
    return _FIELDS.get(ends, f"relation.{relation}"), False


def entity_name(metadata: Metadata) -> str:
    """DSpace's people and units often have no title."""
    parts = (first_text(metadata, f"person.{part}Name") for part in ("family", "given"))
    return (
        first_text(metadata, TITLE_FIELD)
        or ", ".join(filter(None, parts))
        or first_text(metadata, "organization.legalName")
    )
