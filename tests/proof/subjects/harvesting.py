"""OAI-PMH and the sitemap."""

from solander.formats.oai.provider import FORMATS
from solander.store import items

WITHOUT_CSRF = {f"{start}/oai/<any(request, openaire4):context>" for start in ("", "/server")}
EXCEPTIONS = dict.fromkeys(
    WITHOUT_CSRF, ("It only reads.", "test_a_post_needs_no_token_and_is_answered_as_to_anyone")
)


def choices(world, rule):
    return {
        ("/oai/", "/server/oai/"): [{"context": ["request", "openaire4"]}],
        ("/sitemap-",): [{"number": [1]}],
    }


def questions(world, url):
    if url != "/oai/request":
        return []
    uuids = (world.item, world.restricted, world.withdrawn, world.unlisted)
    records = (f"GetRecord&identifier=oai:localhost:{items.load(uuid).handle}" for uuid in uuids)
    asked = ("ListRecords", "ListIdentifiers", *records)
    return [
        "?verb=ListSets",
        *(f"?verb={verb}&metadataPrefix={prefix}" for verb in asked for prefix in FORMATS),
    ]
