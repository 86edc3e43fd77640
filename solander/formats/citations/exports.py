"""The formats in which one item is exported, at /items/<uuid>/export/<key>."""

from collections.abc import Callable
from typing import NamedTuple

from .bibtex import write_bibtex
from .csl import write_csl
from .datacite import write_datacite
from .ris import write_ris
from .schema_org import write_json_ld
from .work import Work


class Export(NamedTuple):
    label: str
    media_type: str
    suffix: str
    write: Callable[[Work, str], str]  # also given the repository's name


EXPORTS = {
    "ris": Export("RIS", "application/x-research-info-systems", "ris", lambda w, _: write_ris(w)),
    "bib": Export("BibTeX", "application/x-bibtex", "bib", lambda w, _: write_bibtex(w)),
    "csl": Export(
        "CSL-JSON", "application/vnd.citationstyles.csl+json", "json", lambda w, _: write_csl(w)
    ),
    "datacite": Export(
        "DataCite XML", "application/vnd.datacite.datacite+xml", "xml", write_datacite
    ),
    "jsonld": Export("JSON-LD", "application/ld+json", "jsonld", lambda w, _: write_json_ld(w)),
}
REFERENCES = ("ris", "bib", "csl", "datacite")  # the JSON-LD is on the page already
