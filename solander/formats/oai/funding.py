"""Who paid for a work, as OpenAIRE's funding references. Each needs a funder's name."""

import re
from collections.abc import Iterator, Mapping
from itertools import zip_longest
from urllib.parse import unquote

from solander.access import VisibleItem
from solander.store.harvest.ledger import FUNDING_FIELDS
from solander.store.records import LINKED

from .writing import attributes, element, group

_AGREEMENT = "info:eu-repo/grantAgreement/"
_ADDRESS = re.compile(r"https?://[\w.-]+(/[\w./~=&?+-]*)?", re.ASCII)
_FUNDERS = ("oairecerif.funder", "dc.description.sponsorship")
_SOURCES = frozenset({*FUNDING_FIELDS, *_FUNDERS, "dc.relation"})


def funding(item: VisibleItem, linked: Mapping[str, VisibleItem]) -> str:
    if _SOURCES.isdisjoint(item.metadata):
        return ""
    references = (*_of_links(item, linked), *_of_agreements(item), *_of_fields(item))
    return group("oaire:fundingReferences", *dict.fromkeys(references))


def _of_links(item: VisibleItem, linked: Mapping[str, VisibleItem]) -> Iterator[str]:
    """It reads only the ledger's BORROWED_FIELDS, whose changes move this record's datestamp."""
    for value in (value for field in FUNDING_FIELDS for value in item.values(field)):
        if value.confidence >= LINKED and (grant := linked.get(value.authority or "")):
            number = grant.first("oaire.awardNumber") or grant.first(
                "oairecerif.funding.identifier"
            )
            stream, address = grant.first("oaire.fundingStream"), grant.first("oaire.awardURI")
            for funder in grant.values("oairecerif.funder") or grant.values("crispj.funder"):
                yield _reference(funder.text, stream, number, value.text, address)


def _of_agreements(item: VisibleItem) -> Iterator[str]:
    """OpenAIRE 3 wrote funder/programme/number/jurisdiction/title."""
    for value in item.values("dc.relation"):
        if value.text.startswith(_AGREEMENT):
            parts = [*map(unquote, value.text.removeprefix(_AGREEMENT).split("/")), "", "", "", ""]
            yield _reference(parts[0], parts[1], parts[2], parts[4], "")


def _of_fields(item: VisibleItem) -> Iterator[str]:
    """Awards go with their funders only if there is one funder, or one award for each."""
    funders = next(filter(None, map(item.values, _FUNDERS)), ())
    if not funders:
        return
    numbers = item.values("oaire.awardNumber") or item.values("dc.relation.grantno")
    names = [funder.text for funder in funders] * (max(len(numbers), 1) if len(funders) == 1 else 1)
    details = (item.values(f"oaire.{name}") for name in ("fundingStream", "awardTitle", "awardURI"))
    columns = [
        [v.text for v in one] if len(one) == len(names) else [] for one in (numbers, *details)
    ]
    for name, number, stream, title, address in zip_longest(names, *columns, fillvalue=""):
        yield _reference(name, stream, number, title, address)


def _reference(funder: str, stream: str, number: str, title: str, address: str) -> str:
    more = attributes(awardURI=address if _ADDRESS.fullmatch(address) else "")
    return funder and group(
        "oaire:fundingReference",
        element("oaire:funderName", funder),
        element("oaire:fundingStream", stream),
        element("oaire:awardNumber", number, more),
        element("oaire:awardTitle", title),
    )
