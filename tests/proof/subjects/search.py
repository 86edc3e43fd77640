"""Search: its syntax, statuses, facets' lists and suggestions."""

from urllib.parse import urlencode

# Whoever works on an unlisted item can filter for it.
AUDIENCES = {"zqunlisted": {"editor", "manager", "admin"}}
STATUSES = ("restricted", "embargoed", "unlisted", "withdrawn")
FIELDS = ("dc.publisher", "dc.rights", "dc.relation", "dc.source", "person.email", "title")


def choices(world, rule):
    return {("/search/facets/",): [{"name": ["author", "subject", "type", "collection", "year"]}]}


def questions(world, url):
    if url == "/search/suggestions":
        return ["?query=zq", "?query=kelp", *(f"?query=zq&status={one}" for one in STATUSES)]
    if url == "/search" or url.startswith("/search/facets/"):
        return ["?query=zq*", "?begins=zq", *(f"?status={one}" for one in STATUSES)]
    return []


def asking(world, word):
    def anywhere(pattern):
        return " OR ".join(pattern.format(field=field, word=word) for field in FIELDS[:5])

    for query in (
        f"fulltext:{word} OR title:{word}",
        anywhere("{field}:{word}"),
        anywhere("{field}:[{word} TO {word}]"),
        f"{word}*",
        f"kelp -{word}",
    ):
        yield f"/search/facets/collection?{urlencode({'query': query})}"
    yield f"/search/suggestions?query={word}"
    yield f"/search/facets/subject?begins={word}"
    yield from (f"/search?query={word}&status={status}" for status in STATUSES)


def changes(world):
    from tests.proof.changes import Change

    return {"/admin/search": Change("/admin/search", typed={"page_size": "7"}, press="save")}
