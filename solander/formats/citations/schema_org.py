"""schema.org, as JSON-LD."""

from typing import Any

from msgspec.json import encode

from .kinds import NOT_WORKS
from .work import Creator, Work, file_url

CONTEXT = "https://schema.org"
_NOT_WORKS = frozenset(NOT_WORKS.values())
_CONTAINERS = {"article": "Periodical", "chapter": "Book"}


def write_json_ld(work: Work, most: int | None = None) -> str:
    """With at most so many authors, editors and files."""
    kind = work.kind
    thing: dict[str, Any] = {
        "@context": CONTEXT,
        "@type": kind.schema,
        "@id": work.permalink,
        "url": work.url,
        "name": work.title,
        "description": work.abstract,
        "identifier": work.doi_url or work.permalink,
    }
    if kind.schema not in _NOT_WORKS:
        thing |= _of_work(work, most)
    return as_data({key: value for key, value in thing.items() if value})


def as_data(thing: dict[str, Any]) -> str:
    """Without any "<", so that nothing in it can end a script element or open a comment."""
    return encode(thing).decode().replace("<", "\\u003c")


def _of_work(work: Work, most: int | None) -> dict[str, Any]:
    kind, is_data = work.kind, work.kind.name == "dataset"
    files = [
        {
            "@type": "DataDownload" if is_data else "MediaObject",
            "name": file.name,
            "contentUrl": file_url(work, file),
            "encodingFormat": file.media_type,
        }
        for file in work.files[:most]
    ]
    return {
        "creator" if is_data else "author": [_agent(one) for one in work.authors[:most]],
        "editor": work.editors and [_agent(one) for one in work.editors[:most]],
        "datePublished": work.issued,
        "publisher": work.publisher and {"@type": "Organization", "name": work.publisher},
        "isPartOf": work.container
        and {"@type": _CONTAINERS.get(kind.name, "CreativeWork"), "name": work.container},
        "pagination": work.pages if kind.schema in ("ScholarlyArticle", "Chapter") else "",
        "isbn": work.isbn if kind.name == "book" else "",
        "keywords": work.keywords,
        "inLanguage": work.language,
        "version": work.version,
        "license": work.licence,
        "distribution" if is_data else "encoding": files,
    }


def _agent(creator: Creator) -> dict[str, str]:
    agent = {"@type": "Organization" if creator.is_body else "Person", "name": creator.name}
    if creator.orcid:
        agent["@id"] = f"https://orcid.org/{creator.orcid}"
    return agent
