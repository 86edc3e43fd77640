"""Google Scholar's tags, by https://scholar.google.com/intl/en/scholar/inclusion.html"""

from solander.store.records import File

from .work import Work, file_url

LARGEST_PDF = 5 * 2**20
_CONTAINERS = {"chapter": "citation_inbook_title", "conference": "citation_conference_title"}


def scholar_tags(work: Work) -> list[tuple[str, str]]:
    """Names and contents, of which some are empty."""
    kind = work.kind.name
    tags = [("citation_title", work.title)]
    tags += [("citation_author", one.name) for one in work.authors]
    tags += (
        ("citation_publication_date", _date(work.issued)),
        ("citation_online_date", _date(work.online)),
        ("citation_volume", work.volume),
        ("citation_issue", work.issue),
        ("citation_firstpage", work.first_page),
        ("citation_lastpage", work.last_page),
        ("citation_issn", work.issn),
        ("citation_isbn", work.isbn),
        ("citation_doi", work.doi),
        ("citation_publisher", work.publisher),
        ("citation_language", work.language),
        ("citation_keywords", "; ".join(work.keywords)),
        ("citation_abstract_html_url", work.url),
    )
    if kind == "thesis":
        tags.append(("citation_dissertation_institution", work.institution))
    elif kind == "report":
        tags.append(("citation_technical_report_institution", work.institution))
        tags.append(("citation_technical_report_number", work.number))
    elif kind == "patent":
        tags.append(("citation_patent_number", work.number))
    elif kind != "book":
        name = (work.conference if kind == "conference" else "") or work.container
        tags.append((_CONTAINERS.get(kind, "citation_journal_title"), name))
    for file in full_texts(work):
        # The address must end so, and a file is found by its number whatever follows that.
        ending = "" if file.name.lower().endswith(".pdf") else ".pdf"
        tags.append(("citation_pdf_url", file_url(work, file) + ending))
    return tags


def full_texts(work: Work) -> list[File]:
    return [
        file
        for file in work.files
        if file.media_type == "application/pdf"
        and "supplement" not in file.first("dc.type").lower()
    ]


def _date(day: str) -> str:
    """A whole date like 2010/5/12, or else the year alone."""
    return day.replace("-0", "-").replace("-", "/") if len(day) == 10 else day[:4]
