"""FAIR Signposting (https://signposting.org/FAIR/), and link sets as in RFC 9264.

Every target and media type here is ours or percent-encoded, so none needs quoting in a header.
"""

import json
from functools import lru_cache

from .exports import EXPORTS
from .work import Work, file_url

Link = tuple[str, str, str, str]  # target, relation, media type and profile

LINKSETS = {"linkset": "application/linkset", "linkset.json": "application/linkset+json"}
MOST = 10  # authors, and files, on the page itself
LONGEST_HEADER = 2500  # nginx allows 4 kB for all the headers of an answer


def page_links(work: Work, most: int | None = None) -> list[Link]:
    """The authors and the files come last, since a header may have no room for them."""
    url = work.url
    links = [
        (work.permalink, "cite-as", "", ""),
        (f"https://schema.org/{work.kind.schema}", "type", "", ""),
        ("https://schema.org/AboutPage", "type", "", ""),
    ]
    links += [
        (f"{url}/export/{name}", "describedby", one.media_type, one.profile)
        for name, one in EXPORTS.items()
    ]
    if work.licence:
        links.append((work.licence, "license", "", ""))
    if work.doi and (doi := work.doi_url) != work.permalink:
        links.append((doi, "related", "", ""))
    links += [(file_url(work, file), "item", file.media_type, "") for file in work.files[:most]]
    authors = [
        f"https://orcid.org/{one.orcid}" if one.orcid else f"{work.origin}/items/{one.profile}"
        for one in work.authors
        if one.orcid or one.profile
    ]
    return links + [(author, "author", "", "") for author in authors[:most]]


def linkset_links(url: str) -> list[Link]:
    return [(f"{url}/{name}", "linkset", media_type, "") for name, media_type in LINKSETS.items()]


def back_to(url: str, relation: str) -> Link:
    """From a file, by "collection", or from an export, by "describes"."""
    return url, relation, "text/html", ""


def link_header(links: list[Link]) -> str:
    header = ", ".join([f"<{link[0]}>{_attributes(link[1:], '; ')}" for link in links])
    fits = len(header) <= LONGEST_HEADER
    return header if fits else header[:LONGEST_HEADER].rpartition(", <")[0]


def link_elements(links: list[Link]) -> str:
    elements = [f'<link href="{link[0]}"{_attributes(link[1:], " ")}>\n' for link in links]
    return "".join(elements).replace("&", "&amp;")


def write_linkset(work: Work) -> str:
    lines = (
        f'<{link[0]}>{_attributes(link[1:], "; ")}; anchor="{anchor}"'
        for anchor, links in _by_anchor(work).items()
        for link in links
    )
    return ",\n".join(lines) + "\n"


def write_linkset_json(work: Work) -> str:
    contexts = []
    for anchor, links in _by_anchor(work).items():
        relations: dict[str, list[dict[str, object]]] = {}
        for target, relation, media_type, profile in links:
            # An attribute that RFC 8288 does not define is a list.
            given = {"href": target, "type": media_type, "profile": profile and [profile]}
            relations.setdefault(relation, []).append({k: v for k, v in given.items() if v})
        contexts.append({"anchor": anchor, **relations})
    return json.dumps({"linkset": contexts}, indent=2) + "\n"


def _by_anchor(work: Work) -> dict[str, list[Link]]:
    links, backwards = page_links(work), {"item": "collection", "describedby": "describes"}
    parts = {one[0]: [back_to(work.url, backwards[one[1]])] for one in links if one[1] in backwards}
    return {work.url: links, **parts}


@lru_cache(maxsize=256)
def _attributes(values: tuple[str, ...], before: str) -> str:
    pairs = zip(("rel", "type", "profile"), values, strict=True)
    return "".join(f'{before}{name}="{value}"' for name, value in pairs if value)
