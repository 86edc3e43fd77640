"""Which fields a citation is made from, and which identifiers lead to this site."""

import re
from collections.abc import Sequence
from typing import NamedTuple
from urllib.parse import quote

from solander.messages import N_, _
from solander.store.records import AUTHOR_FIELDS

from .current import Site
from .fields import is_field_name
from .settings import setting

# Each part comes from the first of its fields that the item has.
PARTS: dict[str, tuple[str, ...]] = {
    "title": ("dc.title", "dcterms.title"),
    "type": ("dc.type", "dcterms.type"),
    "author": (*AUTHOR_FIELDS, "dcterms.creator"),
    "editor": ("dc.contributor.editor",),
    "issued": ("dc.date.issued", "dcterms.issued", "dc.date.copyright", "dc.date"),
    "online": ("dc.date.available", "dc.date.accessioned"),
    "abstract": ("dc.description.abstract", "dcterms.abstract"),
    "keywords": ("dc.subject", "dcterms.subject"),
    "language": ("dc.language.iso", "dc.language", "dcterms.language"),
    "publisher": ("dc.publisher", "dcterms.publisher"),
    "institution": ("thesis.degree.grantor",),
    "container": ("dc.relation.journal", "dc.relation.ispartof", "oaire.citation.title"),
    "conference": ("dc.relation.conference",),
    "series": ("dc.relation.ispartofseries",),
    "number": ("dc.identifier.patentno", "dc.identifier.patentnumber", "dc.identifier.govdoc"),
    "volume": ("oaire.citation.volume", "dc.description.volume"),
    "issue": ("oaire.citation.issue", "dc.description.issue"),
    "first_page": ("oaire.citation.startPage", "dc.description.startpage"),
    "last_page": ("oaire.citation.endPage", "dc.description.endpage"),
    "version": ("dc.description.version",),
    "doi": ("dc.identifier.doi",),
    "issn": ("dc.identifier.issn", "dc.relation.issn"),
    "isbn": ("dc.identifier.isbn", "dc.relation.isbn"),
    "rights": ("dc.rights", "dc.rights.license"),
    "licence": ("dc.rights.uri", "dcterms.license"),
}
# How the names of sites' own fields for these end. Such a field comes after those above.
_ENDINGS = {
    "container": r"journal|j(ournal)?title|(source|journal)\.title",
    "volume": r"volume",
    "issue": r"issue|source\.numbers?",
    "first_page": r"(s|start|first)page|pagestart|(source|\w*citation)\.page(s|number|range)?",
    "last_page": r"(e|end|last)page|pageend",
    "institution": r"grantor|(degree|thesis|publisher)\.institution|contributor\.publisher",
}
FIELDS, DOI_PREFIXES, RESOLVER = "citation.fields", "citation.doi_prefixes", "handle.resolver"


def _pair(entry: str) -> tuple[str, str]:
    part, _equals, field = entry.partition("=")
    return field.strip(), part.strip()


def _check_fields(entries: Sequence[str], _site: object) -> str:
    for entry in entries:
        field, part = _pair(entry)
        if part not in PARTS or not is_field_name(field):
            return _(
                "“%(text)s” is not like volume=local.volume. The parts are: %(known)s.",
                text=entry,
                known=", ".join(PARTS),
            )
    return ""


def _check_prefixes(prefixes: Sequence[str], _site: object) -> str:
    wrong = [one for one in prefixes if not re.fullmatch(r"10(\.\d+)+", one)]
    return _("“%(text)s” is not a DOI prefix like 10.5555.", text=wrong[0]) if wrong else ""


def _check_resolver(url: str, _site: object) -> str:
    fits = re.fullmatch(r"(https?://[^\s?#]+)?", url)
    return "" if fits else _("Give an address that begins with http:// or https://.")


setting(
    FIELDS,
    (),
    N_("Fields of your own that citations should use, such as volume=local.volume."),
    check=_check_fields,
)
setting(
    DOI_PREFIXES,
    (),
    N_("The prefixes of the DOIs that lead to this site rather than to a publisher."),
    check=_check_prefixes,
)
setting(
    RESOLVER,
    "",
    N_("Where this site's handles are registered, such as https://hdl.handle.net, if anywhere."),
    check=_check_resolver,
)


class Rules(NamedTuple):
    sources: list[tuple[str, str]]
    doi_prefixes: frozenset[str]
    resolver: str


def citing_rules(site: Site) -> Rules:
    if Rules not in site.memo:
        usual = [(field, part) for part, fields in PARTS.items() for field in fields]
        usual += [pair for pair in _guessed(site) if pair not in usual]
        site.memo[Rules] = Rules(
            [*map(_pair, site.setting(FIELDS)), *usual][::-1],
            frozenset(site.setting(DOI_PREFIXES)),
            quote(site.setting(RESOLVER).removesuffix("/"), safe=":/%"),
        )
    rules: Rules = site.memo[Rules]
    return rules


def _guessed(site: Site) -> list[tuple[str, str]]:
    return [
        (field, part)
        for part, ending in _ENDINGS.items()
        for field in filter(re.compile(rf"\.({ending})$", re.I).search, sorted(site.schema.fields))
    ]


def sources(site: Site) -> list[tuple[str, str]]:
    """Each field with its part. A later one overrules an earlier one."""
    return citing_rules(site).sources
