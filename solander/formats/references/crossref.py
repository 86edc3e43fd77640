"""The answer of Crossref's REST API to /works/<DOI>."""

import msgspec
from msgspec import Struct, field

from .reference import Reference, joined, partial_date, plain

_TYPES = {
    "journal-article": "Journal article",
    **dict.fromkeys(("book", "monograph", "edited-book", "reference-book"), "Book"),
    **dict.fromkeys(("book-chapter", "book-section", "book-part"), "Book chapter"),
    "proceedings-article": "Conference paper",
    "proceedings": "Conference proceedings",
    "dissertation": "Thesis",
    "report": "Report",
    "posted-content": "Preprint",
    "dataset": "Dataset",
}


class _Contributor(Struct):
    family: str | None = None
    given: str | None = None
    suffix: str | None = None
    name: str | None = None  # of an organisation

    def __str__(self) -> str:
        return plain(self.name or joined(", ", self.family, self.given, self.suffix))


class _Date(Struct, rename="kebab"):
    date_parts: list[list[int | None]] = []


class _Work(Struct, rename="kebab"):
    doi: str = field(name="DOI")
    type: str = ""
    title: list[str] = []
    subtitle: list[str] = []
    original_title: list[str] = []
    author: list[_Contributor] = []
    editor: list[_Contributor] = []
    issued: _Date = field(default_factory=_Date)
    publisher: str | None = None
    container_title: list[str] = []
    volume: str = ""
    issue: str = ""
    page: str = ""
    issn: list[str] = field(default_factory=list, name="ISSN")
    isbn: list[str] = field(default_factory=list, name="ISBN")
    abstract: str | None = None
    subject: list[str] = []
    language: str | None = None


class _Answer(Struct):
    message: _Work


def read_crossref(data: bytes) -> Reference:
    """Raises `msgspec.DecodeError` for anything else."""
    work = msgspec.json.decode(data, type=_Answer).message
    return Reference(
        type=_TYPES.get(work.type, ""),
        title=plain(joined(": ", *work.title[:1], *work.subtitle[:1])),
        other_titles=[plain(title) for title in (*work.title[1:], *work.original_title)],
        authors=[str(one) for one in work.author],
        editors=[str(one) for one in work.editor],
        issued=partial_date(*next(iter(work.issued.date_parts), [])[:3]),
        publisher=plain(work.publisher),
        container=plain(next(iter(work.container_title), "")),
        volume=work.volume,
        issue=work.issue,
        pages=work.page,
        doi=work.doi,
        numbers=[*work.issn, *work.isbn],
        abstract=plain(work.abstract),
        keywords=work.subject,
        language=work.language or "",
    )
