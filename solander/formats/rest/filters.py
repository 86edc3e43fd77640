"""DSpace's search filters, `f.<name>=<value>,<operator>`, in terms of our searches."""

import re
from dataclasses import replace

from solander.search import Search
from solander.search.audience import WITHDRAWN
from solander.site import Site
from solander.site.queries import FACETS, LONGEST_KEY, Filter
from solander.store.records import ENTITY_FIELD, TITLE_FIELD, UNLISTED

from .parameters import Refused
from .solr import ALWAYS, SAVED, seconds_in

OPERATORS = ("equals", "notequals", "contains", "notcontains", "authority", "notauthority")
# DSpace's names for our facets, where they differ.
NAMES = {
    "year": "dateIssued",
    "files": "has_content_in_original_bundle",
    "entity": "entityType",
    "type": "itemtype",
}
OURS = {theirs: ours for ours, theirs in NAMES.items()} | {"title": TITLE_FIELD}
# The status that each is about, and the value that means that an item has it.
STATES = {
    "withdrawn": (WITHDRAWN, "true"),
    "archived": (WITHDRAWN, "false"),
    "discoverable": (UNLISTED, "false"),
}
HAS_FILES = {"true": "yes", "false": "no"}

_DATE = r"(\d{4}(?:-\d\d){0,2}|\*)"
_DATES = re.compile(rf"\[{_DATE} TO {_DATE}\]|{_DATE}", re.ASCII)


def filtered(site: Site, search: Search, name: str, value: str, operator: str) -> Search:
    if operator == "query":
        value, operator = _spelled_out(value)
    if operator not in OPERATORS or not value:
        raise Refused(f"f.{name}: give a value, a comma and one of {', '.join(OPERATORS)}.", 422)
    ours, negate, way = OURS.get(name, name), operator[:3] == "not", operator.removeprefix("not")
    if (name, operator) == (SAVED, "equals"):
        first, last = zip(search.saved or ALWAYS, seconds_in(value), strict=True)
        return replace(search, saved=(max(first), min(last)))
    if name in STATES and way == "equals" and value in ("true", "false"):
        status, sign = STATES[name]
        return _with_status(search, status, wanted=(value == sign) != negate)
    if ours not in FACETS and ours not in site.schema.fields:
        raise Refused(f"f.{name}: there is no such filter. /discover/search lists them.", 422)
    if way == "equals" and ours != "year":
        pair = (ours, HAS_FILES.get(value, value) if ours == "files" else value[:LONGEST_KEY])
        if negate:
            return replace(search, refused=(*search.refused, pair))
        return replace(search, chosen=(*search.chosen, pair))
    fields = _fields(name, ours)
    if way == "authority":
        one = Filter(fields, links_to=value, negate=negate)
        return replace(search, filters=(*search.filters, one))
    text = _dates(name, value) if way == "equals" else _words(site, fields, value)
    return replace(search, also=(*search.also, f"NOT ({text})" if negate else text))


def _spelled_out(query: str) -> tuple[str, str]:
    """The value and the operator that `-text`, `text*` and `id:key` stand for."""
    negation, value = "not" if query.startswith("-") else "", query.removeprefix("-")
    if value.startswith("id:"):
        return value.removeprefix("id:"), f"{negation}authority"
    return value.removesuffix("*"), negation + ("contains" if value.endswith("*") else "equals")


def _with_status(search: Search, status: str, *, wanted: bool) -> Search:
    """Only a configuration that finds such items at all can be narrowed to them."""
    if wanted and status in search.aside and search.status in ("", status):
        return replace(search, status=status)
    if wanted or search.status == status:
        return replace(search, only=frozenset())
    return replace(search, aside=tuple(one for one in search.aside if one != status))


def _fields(name: str, ours: str) -> tuple[str, ...]:
    if ours == "entity":
        return (ENTITY_FIELD,)
    if fields := FACETS[ours].fields if ours in FACETS else (ours,):
        return fields
    raise Refused(f"f.{name}: use equals or notequals.", 422)


def _dates(name: str, value: str) -> str:
    if not (found := _DATES.fullmatch(value)):
        raise Refused(f"f.{name}: give a date, or a range such as [2000 TO 2009].", 422)
    return f"date:[{found[1] or found[3]} TO {found[2] or found[3]}]"


def _words(site: Site, fields: tuple[str, ...], value: str) -> str:
    phrase = re.sub('["“”„]', " ", value[:LONGEST_KEY])
    known = [field for field in fields if field.endswith("*") or field in site.schema.fields]
    return " OR ".join(f'{field}:"{phrase}"' for field in known or fields)
