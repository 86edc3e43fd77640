"""When the site's configuration last changed what harvesters get.

Each rule has a digest of only that which shapes its records. Digests are compared before a
harvester is answered, so publishing costs nothing, and an upgrade's new defaults count too.
"""

import hashlib
import re
from collections.abc import Iterator

from solander.site import Site, current_site
from solander.site.citing import DOI_PREFIXES, FIELDS, RESOLVER
from solander.site.conditions import is_lasting, quoted_in
from solander.site.harvesting import HDL_SETS, HOST
from solander.site.layout.compiled import PageLayout
from solander.site.layout.rules import PUBLIC, WHEN_ROLE, Rule
from solander.site.settings import settings
from solander.store.database import now, site_restamped
from solander.store.harvest.clock import writing_within
from solander.store.harvest.finding import keep_rule, stored_rules
from solander.store.harvest.ledger import BORROWED_FIELDS
from solander.store.records import ORIGINAL

from .days import midnight

# Whom a rule concerns. The last three are followed by a collection, an entity type, or both.
EVERYTHING, EMBARGOED, BORROWERS = "everything", "embargoed", "borrowers"
SETS, ENTITY, OVERRIDE = "sets", "entity", "override"

PATIENCE = 2000  # milliseconds
_STARTED = now()  # an upgrade may have brought other defaults
_OF_EVERY_RECORD = ("site.url", HOST, HDL_SETS, FIELDS, DOI_PREFIXES, RESOLVER)

# What is not simply public, by subtype and subject, with when an anonymous reader sees it.
Closed = dict[tuple[str, str], object]


def rule_changes(site: Site) -> dict[str, str]:
    """The time of each rule that ever changed. Raises Busy if a new change cannot be noted now."""
    key = ("harvest rules", site.today)
    if key not in site.memo:
        if _news(site):
            with writing_within(PATIENCE):
                _keep_news(current_site())
        site.memo[key] = {name: when for name, (_digest, when) in stored_rules().items() if when}
    changes: dict[str, str] = site.memo[key]
    return changes


def _keep_news(site: Site) -> None:
    # The latest of all that can cause one. Were it now, this harvester would get all of it twice.
    when = max(site_restamped(), midnight(site, site.today), _STARTED)
    for name, (digest, changed) in _news(site).items():
        keep_rule(name, digest, when if changed else "")


def _news(site: Site) -> dict[str, tuple[str, bool]]:
    """The digests to store, and whether each changes a record that may have been harvested."""
    stored = {name: digest for name, (digest, _when) in stored_rules().items()}
    # An override has a digest only while it makes a difference.
    digests = {name: "" for name in stored if name.startswith(OVERRIDE)} | {
        name: hashlib.sha256(repr(facts).encode()).hexdigest()[:16] for name, facts in _rules(site)
    }
    return {
        name: (digest, name in stored or (bool(stored) and name.startswith(OVERRIDE)))
        for name, digest in digests.items()
        if stored.get(name) != digest
    }


def _rules(site: Site) -> Iterator[tuple[str, object]]:
    yield EVERYTHING, [site.setting(name) or None for name in _OF_EVERY_RECORD]
    yield EMBARGOED, site.setting("site.timezone")
    collections = [node.uuid for node in site.tree.collections()]
    for collection in collections:
        yield f"{SETS} {collection}", [node.handle for node in site.tree.path(collection)]
    lent = []
    for entity in site.schema.entities:
        for name, closed in _pages(site, entity, collections):
            yield name, sorted(closed.items())
            lent += [(name, key, when) for key, when in closed.items() if key[1] in BORROWED_FIELDS]
    yield BORROWERS, sorted(lent)


def _pages(site: Site, entity: str, collections: list[str]) -> Iterator[tuple[str, Closed]]:
    usual = _closed(site, entity, "")
    yield f"{ENTITY} {entity}", usual
    known: dict[tuple[str, ...], Closed] = {(entity,): usual}
    for collection in collections:
        layers = tuple(site.layers(entity, collection))
        if layers not in known:
            known[layers] = _closed(site, entity, collection)
        if known[layers] != usual:
            yield f"{OVERRIDE} {collection} {entity}", known[layers]


def _closed(site: Site, entity: str, place: str) -> Closed:
    """A subtype counts only where it differs from its entity type."""
    plain = _closed_on(site, site.page(entity, "", place))
    closed: Closed = {("", subject): when for subject, when in plain.items()}
    for subtype in site.subtypes(entity, place):
        own = _closed_on(site, site.page(entity, subtype, place))
        name = f"{site.setting('layout.subtype_field')}={subtype}"
        closed |= {(name, s): own.get(s) for s in {*own, *plain} if own.get(s) != plain.get(s)}
    return closed


def _closed_on(site: Site, page: PageLayout) -> dict[str, object]:
    rules = {field: rule for field, rule in page.restricted.items() if isinstance(field, str)}
    files = {repr(kind): rule for kind, rule in page.file_rules() if kind.bundle == ORIGINAL}
    if any(rule != PUBLIC for rule in files.values()):  # only then does a public box open any
        rules |= files
    return {subject: _for_anonymous(site, rule) for subject, rule in rules.items()}


def _for_anonymous(site: Site, rule: Rule) -> object:
    ways = (roles for roles in rule if all(role.startswith(WHEN_ROLE) for role in roles))
    return sorted(sorted(_state(site, r.removeprefix(WHEN_ROLE)) for r in roles) for roles in ways)


def _state(site: Site, condition: str) -> str:
    """The condition, with all that its answer rests on besides the item."""
    if is_lasting(condition):
        return condition
    quoted, today = sorted(quoted_in(condition)), site.today
    facts: list[object] = [site.setting(name) for name in quoted if name in settings]
    uses = re.findall(r"""\btoday\b(\s*[<>=!]=?\s*["'])?""", condition)
    if uses and all(uses):  # held only against fixed dates, so it turns only at those
        facts += [(today > text, today == text) for text in quoted if text[:1].isdigit()]
    elif uses:
        facts.append(today)
    return f"{condition} {facts}"
