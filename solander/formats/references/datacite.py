"""The answer of DataCite's REST API to /dois/<DOI>. Nearly any part of it can be null."""

import msgspec
from msgspec import Struct

from .reference import Reference, joined, partial_date, plain

_TYPES = {
    **{
        name: name
        for name in ("Book", "Dataset", "Image", "Preprint", "Report", "Software", "Sound")
    },
    "Audiovisual": "Video",
    "BookChapter": "Book chapter",
    "ConferencePaper": "Conference paper",
    "ConferenceProceeding": "Conference proceedings",
    "DataPaper": "Data paper",
    "Dissertation": "Thesis",
    "JournalArticle": "Journal article",
}


class _Name(Struct, rename="camel"):
    name: str | None = None
    given_name: str | None = None
    family_name: str | None = None
    contributor_type: str | None = None

    def __str__(self) -> str:
        whole = self.family_name and (self.given_name or not self.name)
        return joined(", ", self.family_name, self.given_name) if whole else self.name or ""


class _Title(Struct, rename="camel"):
    title: str | None = None
    title_type: str | None = None


class _Date(Struct, rename="camel"):
    date: str | int | None = None
    date_type: str | None = None


class _Description(Struct, rename="camel"):
    description: str | None = None
    description_type: str | None = None


class _Subject(Struct):
    subject: str | None = None


class _Types(Struct, rename="camel"):
    resource_type_general: str | None = None


class _Container(Struct, rename="camel"):
    title: str | None = None
    volume: str | None = None
    issue: str | None = None
    first_page: str | None = None
    last_page: str | None = None


class _Attributes(Struct, rename="camel"):
    doi: str
    titles: list[_Title] | None = None
    creators: list[_Name] | None = None
    contributors: list[_Name] | None = None
    publisher: str | _Name | None = None
    publication_year: int | str | None = None
    dates: list[_Date] | None = None
    types: _Types | None = None
    container: _Container | None = None
    descriptions: list[_Description] | None = None
    subjects: list[_Subject] | None = None
    language: str | None = None


class _Data(Struct):
    attributes: _Attributes


class _Answer(Struct):
    data: _Data


def read_datacite(data: bytes) -> Reference:
    """Raises `msgspec.DecodeError` for anything else."""
    work = msgspec.json.decode(data, type=_Answer).data.attributes
    within, titles = work.container or _Container(), work.titles or []
    main = [
        plain(one.title)
        for one in sorted(titles, key=lambda one: bool(one.title_type))
        if one.title_type != "Subtitle"
    ]
    subtitles = [plain(one.title) for one in titles if one.title_type == "Subtitle"]
    issued = next((str(one.date) for one in work.dates or () if one.date_type == "Issued"), "")
    abstracts = (one for one in work.descriptions or () if one.description_type == "Abstract")
    return Reference(
        type=_TYPES.get((work.types or _Types()).resource_type_general or "", ""),
        title=joined(": ", *main[:1], *subtitles[:1]),
        other_titles=main[1:],
        authors=[str(one) for one in work.creators or ()],
        editors=[str(one) for one in work.contributors or () if one.contributor_type == "Editor"],
        issued=partial_date(*issued[:10].split("-")[:3]) or partial_date(work.publication_year),
        publisher=str(work.publisher or ""),
        container=plain(within.title),
        volume=within.volume or "",
        issue=within.issue or "",
        pages=joined("-", within.first_page, within.last_page),
        doi=work.doi,
        abstract=plain(next((one.description for one in abstracts), "")),
        keywords=[one.subject or "" for one in work.subjects or ()],
        language=work.language or "",
    )
