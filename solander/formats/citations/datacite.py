"""DataCite's XML, kernel 4. What it requires and we lack is given by its own codes for that."""

import re
from collections.abc import Sequence

from lxml import etree

from ..xml import Element
from .work import Creator, Work

NAMESPACE = "http://datacite.org/schema/kernel-4"
_SCHEMA = "https://schema.datacite.org/meta/kernel-4.5/metadata.xsd"
_XSI = "http://www.w3.org/2001/XMLSchema-instance"
_UNAVAILABLE = "(:unav)"
_LANGUAGE = re.compile(r"[a-zA-Z]{2,3}(-[a-zA-Z0-9]{1,8})*")
_CONTAINERS = {"article": "Journal", "chapter": "Book", "conference": "ConferenceProceeding"}


def write_datacite(work: Work, repository: str) -> str:
    """`repository` is the publisher of what names none."""
    names = {None: NAMESPACE, "xsi": _XSI}
    root = etree.Element(f"{{{NAMESPACE}}}resource", nsmap=names)
    root.set(f"{{{_XSI}}}schemaLocation", f"{NAMESPACE} {_SCHEMA}")
    _add(
        root, "identifier", work.doi or work.handle, identifierType="DOI" if work.doi else "Handle"
    )
    _people(root, "creator", work.authors or [Creator(_UNAVAILABLE)])
    _list(root, "title", [work.title or _UNAVAILABLE])
    _add(root, "publisher", work.publisher or work.institution or repository)
    _add(root, "publicationYear", work.year or work.online[:4] or "9999")
    _add(root, "resourceType", work.genre, resourceTypeGeneral=work.kind.datacite)
    _list(root, "subject", work.keywords)
    _people(root, "contributor", work.editors, contributorType="Editor")
    _list(root, "date", [work.issued], dateType="Issued")
    if _LANGUAGE.fullmatch(work.language):
        _add(root, "language", work.language)
    _list(root, "alternateIdentifier", [work.permalink], alternateIdentifierType="URL")
    _list(root, "format", sorted({file.media_type for file in work.files}))
    if work.version:
        _add(root, "version", work.version)
    if work.rights or work.licence:
        _add(_add(root, "rightsList"), "rights", work.rights, rightsURI=work.licence)
    _list(root, "description", [work.abstract], descriptionType="Abstract")
    if work.container:
        _container(root, work)
    return etree.tostring(root, encoding="utf-8", xml_declaration=True, pretty_print=True).decode()


def _add(parent: Element, name: str, text: str = "", **attributes: str) -> Element:
    given = {key: value for key, value in attributes.items() if value}
    element = etree.SubElement(parent, f"{{{NAMESPACE}}}{name}", given)
    element.text = text.replace("\f", " ") or None  # an abstract's &#12;, which XML forbids
    return element


def _list(parent: Element, name: str, texts: Sequence[str], **attributes: str) -> None:
    if any(texts):
        wrapper = _add(parent, f"{name}s")
        for text in texts:
            _add(wrapper, name, text, **attributes)


def _people(root: Element, role: str, people: Sequence[Creator], **attributes: str) -> None:
    if not people:
        return
    wrapper = _add(root, f"{role}s")
    for one in people:
        element, (family, given, _suffix) = _add(wrapper, role, **attributes), one.parts
        _add(element, f"{role}Name", one.name, nameType="Personal" if given or one.orcid else "")
        if given:
            _add(element, "givenName", given)
            _add(element, "familyName", family)
        if one.orcid:
            scheme = {"nameIdentifierScheme": "ORCID", "schemeURI": "https://orcid.org"}
            _add(element, "nameIdentifier", f"https://orcid.org/{one.orcid}", **scheme)
        if one.affiliation:
            _add(element, "affiliation", one.affiliation)


def _container(root: Element, work: Work) -> None:
    kind, wrapper = _CONTAINERS.get(work.kind.name, "Other"), _add(root, "relatedItems")
    related = _add(wrapper, "relatedItem", relatedItemType=kind, relationType="IsPublishedIn")
    if number := work.issn or work.isbn:
        scheme = "ISSN" if work.issn else "ISBN"
        _add(related, "relatedItemIdentifier", number, relatedItemIdentifierType=scheme)
    _list(related, "title", [work.container])
    place = (work.volume, work.issue, work.first_page, work.last_page)
    for name, text in zip(("volume", "issue", "firstPage", "lastPage"), place, strict=True):
        if text:
            _add(related, name, text)
