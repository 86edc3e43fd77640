"""Works to cite. All are invented."""

from msgspec.structs import replace

from solander.formats.citations.work import describe
from solander.sample.parts import metadata
from solander.site import current_site

ARTICLE = {
    "dc.title": "Salt marshes as coastal defence",
    "dc.type": "Journal article",
    "dc.contributor.author": ["Okafor, Amara", "Lindqvist, Per-Olof"],
    "dc.date.issued": "2020-05-03",
    "dc.relation.journal": "Coastal Studies",
    "oaire.citation.volume": "12",
    "oaire.citation.issue": "3",
    "oaire.citation.startPage": "101",
    "oaire.citation.endPage": "119",
    "dc.identifier.doi": "https://doi.org/10.5555/a_b",
    "dc.identifier.issn": "1234-5679",
    "dc.description.abstract": "<p>How CO<sub>2</sub> sinks.</p>",
    "dc.rights.uri": "https://creativecommons.org/licenses/by/4.0/",
}
PDF = b"%PDF-1.4 invented"


def works(repo):
    """A function that describes any fields, without storing an item for each."""
    item, site = replace(repo.seen(repo.add()), handle="1/2"), current_site()
    return lambda fields: describe(
        replace(item, metadata=metadata(fields)), site, "https://r.example"
    )
