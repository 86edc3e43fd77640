"""FAIR Signposting (https://signposting.org/FAIR/), and link sets as in RFC 9264.

Every target and media type here is ours or percent-encoded, so none needs quoting in a header.
"""

import json

from .exports import EXPORTS, REFERENCES
from .work import Work, file_url

Link = tuple[str, str, str]  # target, relation and media type

LINKSETS = {"linkset": "application/linkset", "linkset.json": "application/linkset+json"}
MOST = 10  # authors, and files, on the page itself
LONGEST_HEADER = 2500  # nginx allows 4 kB for all the headers of an answer


def page_links(work: Work, most: int | None = None) -> list[Link]:
    """The authors and the files come last, since a header may have no room for them."""
    url = work.url
    links = [
        (work.permalink, "cite-as", ""),
        (f"https://schema.org/{work.kind.schema}", "type", ""),
        ("https://schema.org/AboutPage", "type", ""),
    ]
    links += [
        (f"{url}/export/{name}", "describedby", EXPORTS[name].media_type) for name in REFERENCES
    ]
    if work.licence:
        links.append((work.licence, "license", ""))
    if work.doi and (doi := work.doi_url) != work.permalink:
        links.append((doi, "related", ""))
    links += [(file_url(work, file), "item", file.media_type) for file in work.files[:most]]
    authors = [
        f"https://orcid.org/{one.orcid}" if one.orcid else f"{work.origin}/items/{one.profile}"
        for one in work.authors
        if one.orcid or one.profile
    ]
    return links + [(author, "author", "") for author in authors[:most]]


def linkset_links(url: str) -> list[Link]:
    return [(f"{url}/{name}", "linkset", media_type) for name, media_type in LINKSETS.items()]


def back_to(url: str, relation: str) -> Link:
    """From a file, by "collection", or from an export, by "describes"."""
    return url, relation, "text/html"


def link_header(links: list[Link]) -> str:
    header = ", ".join(_written(links))
    fits = len(header) <= LONGEST_HEADER
    return header if fits else header[:LONGEST_HEADER].rpartition(", <")[0]


def link_elements(links: list[Link]) -> str:
    elements = [
        f'<link rel="{relation}" href="{target}" type="{media_type}">\n'
        if media_type
        else f'<link rel="{relation}" href="{target}">\n'
        for target, relation, media_type in links
    ]
    return "".join(elements).replace("&", "&amp;")


def write_linkset(work: Work) -> str:
    lines = (
        f'{link}; anchor="{anchor}"'
        for anchor, links in _by_anchor(work).items()
        for link in _written(links)
    )
    return ",\n".join(lines) + "\n"


def write_linkset_json(work: Work) -> str:
    contexts = []
    for anchor, links in _by_anchor(work).items():
        relations: dict[str, list[dict[str, str]]] = {}
        for target, relation, media_type in links:
            typed = {"type": media_type} if media_type else {}
            relations.setdefault(relation, []).append({"href": target, **typed})
        contexts.append({"anchor": anchor, **relations})
    return json.dumps({"linkset": contexts}, indent=2) + "\n"


def _by_anchor(work: Work) -> dict[str, list[Link]]:
    links, backwards = page_links(work), {"item": "collection", "describedby": "describes"}
    parts = {one[0]: [back_to(work.url, backwards[one[1]])] for one in links if one[1] in backwards}
    return {work.url: links, **parts}


def _written(links: list[Link]) -> list[str]:
    return [
        f'<{target}>; rel="{relation}"; type="{media_type}"'
        if media_type
        else f'<{target}>; rel="{relation}"'
        for target, relation, media_type in links
    ]
