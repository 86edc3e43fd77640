"""Where a grant applies.

A context gives an item some keys and a grant's holder some keys, and the grant covers the item if
they share one. The index holds the same keys, which is how search and the gate come to agree.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal

from solander.messages import N_
from solander.registry import Registry
from solander.site import Site
from solander.store import items
from solander.store.records import AUTHOR_FIELDS, OWNER_FIELD, Record, authorities, links

WHOLE_SITE = "site:"

About = Literal["", "place", "item"]


@dataclass(frozen=True)
class Holding:
    """One person's grant, as a context is asked about it."""

    account: str
    owns: frozenset[str]  # items, their own profile among them
    argument: str  # the UUID of the place or the item that the grant names, if any
    site: Site


@dataclass(frozen=True)
class Context:
    name: str
    label: str
    of_item: Callable[[str, Record], Iterable[str]]
    of_holder: Callable[[Holding], Iterable[str]]
    about: About = ""  # what a grant in it has to name


contexts: Registry[Context] = Registry("context")


def context(
    name: str,
    label: str,
    *,
    of_item: Callable[[str, Record], Iterable[str]],
    of_holder: Callable[[Holding], Iterable[str]],
    about: About = "",
) -> Context:
    """`of_item` must depend on nothing but the item's UUID and record."""
    return contexts.add(name, Context(name, label, of_item, of_holder, about))


def keys_of_item(uuid: str, record: Record) -> set[str]:
    return {f"{one.name}:{key}" for one in contexts.values() for key in one.of_item(uuid, record)}


def keys_of_place(uuid: str) -> set[str]:
    return {WHOLE_SITE, f"place:{uuid}"}


def keys_of_holder(name: str, holding: Holding) -> frozenset[str]:
    """None in a context that nothing answers to any more."""
    return (
        frozenset(f"{name}:{key}" for key in contexts[name].of_holder(holding))
        if name in contexts
        else frozenset()
    )


def _branch(holding: Holding) -> list[str]:
    tree = holding.site.tree
    return (
        [node.uuid for node in tree.branch(holding.argument)]
        if holding.argument in tree.nodes
        else []
    )


def _authors(_uuid: str, record: Record) -> set[str]:
    return links(record.metadata, AUTHOR_FIELDS)


SITE = context("site", N_("The whole site"), of_item=lambda *_: [""], of_holder=lambda _: [""])
PLACE = context(
    "place",
    N_("A community or collection, with all below it"),
    of_item=lambda _uuid, record: [record.collection],
    of_holder=_branch,
    about="place",
)
ITEM = context(
    "item",
    N_("One item"),
    of_item=lambda uuid, _record: [uuid],
    of_holder=lambda holding: [holding.argument],
    about="item",
)
context(
    "submitted",
    N_("The items that they submitted"),
    of_item=lambda _uuid, record: filter(None, [record.submitter]),
    of_holder=lambda holding: [holding.account],
)
OWNED = context(
    "owned",
    N_("The items that they own"),
    of_item=lambda _uuid, record: authorities(record.metadata, OWNER_FIELD),
    of_holder=lambda holding: [holding.account],
)
context(
    "authored",
    N_("The items of which they are a linked author"),
    of_item=_authors,
    of_holder=lambda holding: holding.owns,
)
UNIT = context(
    "unit",
    N_("The items by members of an organisation unit and its sub-units"),
    of_item=_authors,
    of_holder=lambda holding: items.members_of(holding.argument),
    about="item",
)
