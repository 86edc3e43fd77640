"""The kinds of work, and what each vocabulary calls them."""

import re
from functools import lru_cache
from typing import NamedTuple


class Kind(NamedTuple):
    name: str
    csl: str
    ris: str
    bibtex: str
    schema: str  # the class at schema.org
    datacite: str  # resourceTypeGeneral
    coar: str  # below http://purl.org/coar/resource_type/


# The first whose pattern is found in dc.type applies.
_KINDS = {
    r"preprint": "preprint article UNPB misc ScholarlyArticle Preprint c_816b",
    r"doctora|ph\.?d": "thesis thesis THES phdthesis Thesis Dissertation c_db06",
    r"master": "thesis thesis THES mastersthesis Thesis Dissertation c_bdcc",
    r"bachelor": "thesis thesis THES mastersthesis Thesis Dissertation c_7a1f",
    r"(?<!syn)(?<!hypo)th[eè]s[ie]|\btes[ie]|dissert": (
        "thesis thesis THES phdthesis Thesis Dissertation c_46ec"
    ),
    r"chapter|book ?(part|section)": "chapter chapter CHAP incollection Chapter BookChapter c_3248",
    r"^(conference )?proceedings": "book book CONF proceedings Book ConferenceProceeding c_f744",
    r"conference|proceedings": (
        "conference paper-conference CPAPER inproceedings ScholarlyArticle ConferencePaper c_5794"
    ),
    r"art[ií]c|journal|review|editorial|data paper": (
        "article article-journal JOUR article ScholarlyArticle JournalArticle c_6501"
    ),
    r"working ?paper": "report report RPRT techreport Report Report c_8042",
    r"report|brief": "report report RPRT techreport Report Report c_93fc",
    r"book|monograph": "book book BOOK book Book Book c_2f33",
    r"patent": "patent patent PAT patent CreativeWork Text c_15cd",
    r"software|source code": "software software COMP software SoftwareSourceCode Software c_5ce6",
    r"\bdata": "dataset dataset DATA dataset Dataset Dataset c_ddb1",
    r"\bmap\b": "map map MAP misc Map Image c_12cd",
    r"video|moving image": "video motion_picture VIDEO misc VideoObject Audiovisual c_12ce",
    r"image|photo": "image graphic FIGURE misc ImageObject Image c_c513",
    r"sound|audio|recording": "sound song SOUND misc AudioObject Sound c_18cc",
    r"lecture|presentation": "lecture speech SLIDE misc PresentationDigitalDocument Text c_8544",
}
OTHER = Kind("other", "document", "GEN", "misc", "CreativeWork", "Other", "c_1843")

WORKS = {"Publication": "", "Product": "dataset", "Patent": "patent"}  # and what each is, untyped
# The entity types that nobody cites, with their classes at schema.org.
NOT_WORKS = {
    "Person": "Person",
    "OrgUnit": "Organization",
    "Project": "ResearchProject",
    "Funding": "Grant",
    "Event": "Event",
    "Equipment": "Thing",
    "Journal": "Periodical",
    "JournalVolume": "PublicationVolume",
    "JournalIssue": "PublicationIssue",
}


@lru_cache(maxsize=1024)
def kind_of(entity: str, genre: str) -> Kind:
    """`genre` is dc.type: free text, or a path of COAR's whose last step is the most exact."""
    if entity in NOT_WORKS:
        return OTHER._replace(schema=NOT_WORKS[entity])
    for text in (*reversed(genre.lower().split("::")), WORKS.get(entity, "")):
        for pattern, names in _KINDS.items():
            if re.search(pattern, text):
                return Kind(*names.split())
    return OTHER
