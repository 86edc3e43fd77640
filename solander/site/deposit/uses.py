"""Which deposit documents name which."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from ..current import Site
from ..documents import Key
from .shelf import Shelf, name_and_place
from .types import DepositMapping, Form, Input, Process, StepSpec

_NAMING = ("input", "form", "step", "process", "mapping")


def named_by(document: object) -> set[Key]:
    """By their plain names, which a shelf turns into a place's own."""
    return {Key(kind, name) for kind, name in _names(document) if name}


def _names(one: object) -> Iterator[tuple[str, str]]:
    if isinstance(one, Input):
        yield from (("input", name) for name in one.members)
        yield from (("list", name) for name in (one.choices, one.vocabulary, one.language_list))
    elif isinstance(one, Form):
        yield from (("input", name) for name in one.inputs)
    elif isinstance(one, StepSpec):
        yield "form", str(one.options.get("form", ""))
    elif isinstance(one, Process):
        yield from (("step", name) for name in one.steps)
    elif isinstance(one, DepositMapping):
        yield from (("form", name) for name in (one.form, *one.forms_by_type.values()))
        yield from (("process", name) for name in (one.process, *one.processes_by_entity.values()))
        yield "list", one.types


def users_of(site: Site, key: Key) -> list[Key]:
    """Every document that names it, in any place. `key` has a plain name."""
    if users_of not in site.memo:
        site.memo[users_of] = index = defaultdict(list)
        for user in (Key(kind, name) for kind in _NAMING for name in site.names(kind)):
            for named in named_by(site.document(user)):
                index[named].append(user)
    found: list[Key] = site.memo[users_of].get(key, [])
    return found


def users_on(shelf: Shelf, kind: str, name: str) -> list[Key]:
    """Those that apply in the shelf's place, and those below it that get the same document."""
    site, meant = shelf.site, shelf.key(kind, name)

    def counts(user: Key) -> bool:
        plain, place = name_and_place(user)
        above = {"", *(node.uuid for node in site.tree.path(place))}
        below = place in site.tree.nodes and shelf.place in above
        return shelf.key(user.kind, plain) == user or (
            below and Shelf(site, place).key(kind, name) == meant
        )

    return list(filter(counts, users_of(site, Key(kind, name))))


def inputs_of(shelf: Shelf, names: Iterable[str]) -> dict[str, Input]:
    """Those that exist, with the members of the groups among them."""
    found: dict[str, Input] = {}
    waiting = list(names)
    for name in waiting:
        if name not in found and (one := shelf.input(name)):
            found[name] = one
            waiting += one.members
    return found
