"""The fields that a harvested record's metadata goes to, by its format."""

import re
from collections.abc import Iterator

from solander.store.records import Value

from ..values import field_name, value_of
from ..xml import Element, attribute, child_text, children, local_name, text_in

Pairs = Iterator[tuple[str, Value]]

_ABSTRACT_FROM = 200  # characters: simple Dublin Core does not say which description is one
_DOI = re.compile(r"(?:doi:\s*|info:doi/|https?://(?:dx\.)?doi\.org/)?(10\.\d{4,}/\S+)", re.I)
_DUBLIN_CORE = {
    **{name: f"dc.{name}" for name in ("title", "subject", "description", "publisher", "type")},
    **{name: f"dc.{name}" for name in ("contributor", "date", "format", "identifier", "source")},
    **{name: f"dc.{name}" for name in ("relation", "coverage", "rights")},
    **{name: f"dc.date.{name}" for name in ("issued", "available", "created")},
    **{name: f"dc.coverage.{name}" for name in ("spatial", "temporal")},
    **{name: f"dc.format.{name}" for name in ("extent", "medium")},
    **{
        name: f"dc.relation.{name.lower()}"
        for name in ("isPartOf", "hasPart", "isVersionOf", "hasVersion", "references", "requires")
    },
    "creator": "dc.contributor.author",
    "language": "dc.language.iso",
    "alternative": "dc.title.alternative",
    "abstract": "dc.description.abstract",
    "tableOfContents": "dc.description.tableofcontents",
    "provenance": "dc.description.provenance",
    "dateAccepted": "dc.date.accessioned",  # as DSpace's qdc has it
    "dateCopyrighted": "dc.date.copyright",
    "dateSubmitted": "dc.date.submitted",
    "bibliographicCitation": "dc.identifier.citation",
    "license": "dc.rights.license",
}
_CITATION = ("title", "volume", "issue", "startPage", "endPage", "edition", "conferencePlace")
_OPENAIRE = {
    **{name: _DUBLIN_CORE[name] for name in ("title", "subject", "publisher", "language")},
    **{name: _DUBLIN_CORE[name] for name in ("format", "source", "coverage", "identifier")},
    **{name: f"oaire.{name}" for name in ("version", "awardNumber", "awardTitle", "fundingStream")},
    **{f"citation{name[0].upper()}{name[1:]}": f"oaire.citation.{name}" for name in _CITATION},
    "creatorName": "dc.contributor.author",
    "description": "dc.description.abstract",
    "resourceType": "dc.type",
    "rights": "datacite.rights",
    "licenseCondition": "dc.rights",
    "funderName": "dc.description.sponsorship",
    "alternateIdentifier": "dc.identifier",
    "relatedIdentifier": "dc.relation",
}
_ROLES = {"Editor": "dc.contributor.editor", "Supervisor": "dc.contributor.advisor"}
_DATES = {"Issued": "dc.date.issued", "Available": "dc.date.available"}


def values_in(body: Element) -> Pairs | None:
    """None if its format is unknown."""
    name, tag = local_name(body), str(body.tag)
    if name == "dim":
        return _dim(body)
    if "xoai" in tag:
        return _xoai(body)
    if "openaire" in tag and name == "resource":
        return _openaire(body)
    if name in ("dc", "qdc", "qualifieddc") or any("purl.org/dc/" in str(e.tag) for e in body):
        return _dublin_core(body)
    return None


def _value(element: Element) -> Value:
    return value_of(text_in(element), attribute(element, "lang"))


def _dim(body: Element) -> Pairs:
    for one in children(body, "field"):
        schema, *rest = (attribute(one, name) for name in ("mdschema", "element", "qualifier"))
        facts = (attribute(one, name) for name in ("lang", "authority", "confidence"))
        if schema != "others":  # what the provider works out, such as the access status
            yield field_name(schema, *rest), value_of(text_in(one), *facts)


def _xoai(parent: Element, path: tuple[str, ...] = ()) -> Pairs:
    """Elements are nested as schema, element, perhaps qualifier, and language."""
    values: list[dict[str, str]] = []
    for one in children(parent, "field"):
        if (name := attribute(one, "name")) == "value":
            values.append({})
        if values:
            values[-1][name] = text_in(one)
    for given in values if len(path) > 2 else ():
        facts = given.get("authority", ""), given.get("confidence", "")
        yield ".".join(path[:-1]), value_of(given["value"], path[-1], *facts)
    for one in children(parent, "element"):
        name = attribute(one, "name")
        if path or name not in ("bundles", "others", "repository", "license"):
            yield from _xoai(one, (*path, name))


def _dublin_core(body: Element) -> Pairs:
    names = {local_name(one) for one in body if text_in(one)}
    dates = [value for value in map(_value, children(body, "date")) if value.text]
    yield from _dates(dates, "issued" in names)
    for one in body:
        name, value = local_name(one), _value(one)
        if name == "description" and "abstract" not in names and len(value.text) >= _ABSTRACT_FROM:
            name = "abstract"
        if name != "date":
            yield _refined(_DUBLIN_CORE.get(name, f"dcterms.{name}"), value)


def _dates(values: list[Value], has_issued: bool) -> Pairs:
    """DSpace gives the moments of accession and of release, and then the date of issue."""
    days = [value for value in values if value.text[:4].isdecimal()]
    moments = [value for value in days if "T" in value.text]
    plain = [value for value in days if value not in moments]
    issued = None if has_issued else next(iter(plain or moments[-1:] * (len(moments) % 2)), None)
    names = iter(("dc.date.accessioned", "dc.date.available"))
    for value in values:
        if value is issued:
            yield "dc.date.issued", value
        else:
            yield next(names, "dc.date") if value in moments else "dc.date", value


def _refined(field: str, value: Value) -> tuple[str, Value]:
    if field == "dc.identifier" and (found := _DOI.fullmatch(value.text)):
        return "dc.identifier.doi", Value(found[1], value.language)
    if field in ("dc.identifier", "dc.rights") and re.fullmatch(r"https?://\S+", value.text):
        return f"{field}.uri", value
    return field, value


def _openaire(body: Element) -> Pairs:
    for one in body.iterdescendants():
        name, value = local_name(one), _value(one)
        scheme = attribute(one, f"{name}Type")
        if name == "contributor":
            yield _ROLES.get(scheme, "dc.contributor"), Value(child_text(one, "contributorName"))
        elif name == "date":
            yield _DATES.get(scheme, "dc.date"), value
        elif name == "title" and scheme:
            yield "dc.title.alternative", value
        elif scheme in ("ISBN", "ISSN"):
            yield f"dc.identifier.{scheme.lower()}", value
        elif name in _OPENAIRE:
            yield _refined(_OPENAIRE[name], value)
        if name == "licenseCondition" and attribute(one, "uri") != value.text:
            yield "dc.rights.uri", Value(attribute(one, "uri"))
