"""oai_openaire: the OpenAIRE Guidelines for Literature Repository Managers 4.0."""

from collections.abc import Iterator

from solander.access import VisibleItem
from solander.store.records import Value

from ..citations.work import Creator, Work, describe
from . import coar
from .funding import funding
from .offer import Format, Offer, access_of, files_of
from .writing import XSI, attributes, element, elements, group, text, xml_lang

NAMESPACE = "http://namespace.openaire.eu/schema/oaire/"
SCHEMA = "https://www.openaire.eu/schema/repo-lit/4.0/openaire.xsd"
_START = (
    f'<oaire:resource xmlns:oaire="{NAMESPACE}" xmlns:dc="http://purl.org/dc/elements/1.1/"'
    f' xmlns:datacite="http://datacite.org/schema/kernel-4" {XSI}'
    f' xsi:schemaLocation="{NAMESPACE} {SCHEMA}">'
)
_ORCID = ' nameIdentifierScheme="ORCID" schemeURI="https://orcid.org"'
_ROLES = {
    "dc.contributor.advisor": "Supervisor",
    "dc.contributor.other": "Other",
    "dc.contributor": "Other",
}
_CITED = {
    "oaire.citation.edition": "Edition",
    "oaire.citation.conferencePlace": "ConferencePlace",
    "oaire.citation.conferenceDate": "ConferenceDate",
}


def write(item: VisibleItem, offer: Offer) -> str:
    work = describe(item, offer.gate.site, offer.origin, offer.people)
    genre = (*item.values("dc.type"), Value(""))[0]
    kind, contents = coar.resource_type(work.genre[:200], genre.authority or "", work.kind.coar)
    version = item.first("oaire.version") or work.version
    licence = work.rights or work.licence
    parts = (
        group("datacite:titles", *_titles(item, work)),
        group("datacite:creators", *[_person("creator", one) for one in work.authors]),
        group("datacite:contributors", *_contributors(item, work)),
        funding(item, offer.linked),
        *_identifiers(work),
        kind,
        element("dc:language", work.language),
        element("dc:publisher", work.publisher or work.institution),
        element("dc:description", work.abstract),
        group("datacite:subjects", elements("datacite:subject", work.keywords)),
        licence and element("oaire:licenseCondition", licence, attributes(uri=work.licence)),
        version and coar.version(version[:200]),
        *_access(item, work, offer, contents),
        *_citation(item, work),
    )
    return f"{_START}{''.join(parts)}</oaire:resource>"


def _titles(item: VisibleItem, work: Work) -> Iterator[str]:
    for value in item.values("dc.title") or (Value(work.title),):
        yield element("datacite:title", value.text, xml_lang(value.language))
    for value in item.values("dc.title.alternative"):
        more = f'{xml_lang(value.language)} titleType="AlternativeTitle"'
        yield element("datacite:title", value.text, more)


def _person(role: str, person: Creator, more: str = "") -> str:
    parts = f"<datacite:{role}Name>{text(person.name)}</datacite:{role}Name>"
    if person.orcid:
        parts += element("datacite:nameIdentifier", f"https://orcid.org/{person.orcid}", _ORCID)
    if person.affiliation:
        parts += element("datacite:affiliation", person.affiliation)
    return f"<datacite:{role}{more}>{parts}</datacite:{role}>"


def _contributors(item: VisibleItem, work: Work) -> list[str]:
    people = [(one, "Editor") for one in work.editors]
    for field in filter(item.metadata.__contains__, _ROLES):
        people += [(Creator(value.text), _ROLES[field]) for value in item.values(field)]
    return [_person("contributor", one, f' contributorType="{role}"') for one, role in people]


def _identifiers(work: Work) -> Iterator[str]:
    own_doi = bool(work.doi) and work.permalink == work.doi_url
    is_here = work.permalink.startswith(f"{work.origin}/")
    scheme = "DOI" if own_doi else "URL" if is_here else "Handle"
    yield element("datacite:identifier", work.permalink, f' identifierType="{scheme}"')
    own = {"DOI": "" if own_doi else work.doi, "URL": work.url}
    of_container = {"ISSN": work.issn}
    (of_container if work.kind.name in ("chapter", "conference") else own)["ISBN"] = work.isbn
    others = (
        element("datacite:alternateIdentifier", value, f' alternateIdentifierType="{name}"')
        for name, value in own.items()
        if value
    )
    yield group("datacite:alternateIdentifiers", *others)
    related = (
        element(
            "datacite:relatedIdentifier",
            value,
            f' relatedIdentifierType="{name}" relationType="IsPartOf"',
        )
        for name, value in of_container.items()
        if value
    )
    yield group("datacite:relatedIdentifiers", *related)


def _access(item: VisibleItem, work: Work, offer: Offer, contents: str) -> Iterator[str]:
    """An embargo runs from the date Accepted to the date Available."""
    files = files_of(item)
    access, opens = access_of(files)
    dates = {"Issued": work.issued}
    if opens:
        starts = (work.online, work.issued, item.saved[:10])
        dates |= {
            "Accepted": next((day for day in starts if "" < day <= opens), opens),
            "Available": opens,
        }
    written = (element("datacite:date", day, f' dateType="{name}"') for name, day in dates.items())
    yield group("datacite:dates", *written)
    yield element("datacite:rights", access.label, f' rightsURI="{access.uri}"')
    for media_type in sorted({file.media_type for file, _access, _day in files}):
        yield element("dc:format", media_type)
    for file, own, _day in files:
        more = attributes(accessRightsURI=own.uri, mimeType=file.media_type, objectType=contents)
        yield element("oaire:file", offer.file_url(item, file), more)


def _citation(item: VisibleItem, work: Work) -> list[str]:
    parts = {
        "Title": work.container or work.conference or work.series,
        "Volume": work.volume,
        "Issue": work.issue,
        "StartPage": work.first_page,
        "EndPage": work.last_page,
    }
    parts |= {name: item.first(field) for field, name in _CITED.items() if field in item.metadata}
    return [element(f"oaire:citation{name}", value) for name, value in parts.items() if value]


OAI_OPENAIRE = Format(NAMESPACE, SCHEMA, write, works_only=True)
