"""oai_dc: the fifteen elements of simple Dublin Core."""

from functools import lru_cache

from solander.access import VisibleItem
from solander.store.records import GAP

from .offer import Format, Offer, access_of, files_of
from .writing import XSI, element, text, xml_lang

NAMESPACE = "http://www.openarchives.org/OAI/2.0/oai_dc/"
SCHEMA = "http://www.openarchives.org/OAI/2.0/oai_dc.xsd"
_START = (
    f'<oai_dc:dc xmlns:oai_dc="{NAMESPACE}" xmlns:dc="http://purl.org/dc/elements/1.1/" {XSI}'
    f' xsi:schemaLocation="{NAMESPACE} {SCHEMA}">'
)
# In the order in which they are written, each with the terms that refine it.
_ELEMENTS = {
    "title": "alternative",
    "creator": "",
    "contributor": "",
    "subject": "",
    "description": "abstract tableOfContents",
    "date": "issued created available dateAccepted dateCopyrighted dateSubmitted modified",
    "type": "",
    "identifier": "bibliographicCitation",
    "language": "",
    "relation": "isPartOf hasPart isVersionOf hasVersion references replaces isReplacedBy",
    "rights": "license accessRights",
    "format": "extent medium",
    "coverage": "spatial temporal",
    "publisher": "",
    "source": "",
}
_ORDER = list(_ELEMENTS)
_TERMS = {term: name for name, terms in _ELEMENTS.items() for term in (name, *terms.split())}
_SPECIAL = {
    "dc.contributor.author": "creator",
    "dc.description.provenance": "",
    "thesis.degree.grantor": "publisher",
}


@lru_cache(maxsize=1024)
def _plan(fields: tuple[str, ...]) -> list[tuple[str, str]]:
    """Each field with its element, if it has one. Harvesters take the first title and date."""
    pairs = [(field, name) for field in fields if (name := _element_of(field))]
    first = ("dc.title", "dc.date.issued", "dc.description.abstract")
    return sorted(pairs, key=lambda pair: (_ORDER.index(pair[1]), pair[0] not in first))


def _element_of(field: str) -> str:
    schema, name, *_qualifier = field.split(".")
    return _SPECIAL.get(field, _TERMS.get(name, "") if schema in ("dc", "dcterms") else "")


def write(item: VisibleItem, offer: Offer) -> str:
    metadata, gap = item.metadata, GAP.text
    parts = [
        f"<dc:{name}{xml_lang(value.language)}>{text(value.text)}</dc:{name}>"
        for field, name in _plan(tuple(metadata))
        for value in metadata[field]
        if value.text != gap
    ]
    parts.append(element("dc:identifier", offer.page_url(item)))
    if files := files_of(item):
        access, day = access_of(files)
        parts.append(element("dc:rights", f"info:eu-repo/semantics/{access.driver}"))
        parts.append(element("dc:date", day and f"info:eu-repo/date/embargoEnd/{day}"))
        parts += [element("dc:format", one) for one in sorted({f[0].media_type for f in files})]
    return f"{_START}{''.join(parts)}</oai_dc:dc>"


OAI_DC = Format(NAMESPACE, SCHEMA, write)
