"""The ways in which a place's deposit documents can write to the fields that policies rest on."""

from collections.abc import Iterator, Mapping, Set
from dataclasses import dataclass

from solander.registry import OptionValue
from solander.store.records import OWNER_FIELD

from ..current import Site
from .offers import qualified_fields
from .shelf import Shelf
from .types import Block, StepSpec


@dataclass(frozen=True)
class Opening:
    holder: tuple[str, str]  # the kind and name of what has it
    field: str
    audience: str  # "deposit" or "review"
    terms: str  # what decides the value: the widget, its default, its lists
    limits: frozenset[str]  # all must be met for it to be open

    def covers(self, other: "Opening") -> bool:
        """Is the other the same, or open less often?"""
        mine, theirs = ((o.holder, o.field, o.audience, o.terms) for o in (self, other))
        return mine == theirs and self.limits <= other.limits


def policy_fields(site: Site, place: str) -> set[str]:
    """Of every entity type: a mapping or a hidden field can change which is deposited."""
    return {OWNER_FIELD}.union(
        *(
            site.page(entity, subtype, place).policy_fields
            for entity in site.schema.entities
            for subtype in ("", *site.subtypes(entity, place))
        )
    )


@dataclass(frozen=True)
class _Way:
    """How far a walk down to a field has come."""

    holder: tuple[str, str]
    audiences: frozenset[str] = frozenset({"deposit", "review"})
    limits: frozenset[str] = frozenset()

    def through(self, *limits: str, scope: str = "both") -> "_Way":
        audiences = self.audiences if scope == "both" else self.audiences & {scope}
        return _Way(self.holder, audiences, self.limits | set(filter(None, limits)))

    def openings(self, field: str, terms: object) -> list[Opening]:
        return [
            Opening(self.holder, field, one, repr(terms), self.limits) for one in self.audiences
        ]


class Openings:
    def __init__(self, shelf: Shelf, fields: Set[str]) -> None:
        self._shelf, self._fields = shelf, fields

    def __iter__(self) -> Iterator[Opening]:
        """Of each field and form, used or not, and of what is mapped to the place."""
        for name in self._shelf.names("input"):
            yield from self._input(name, _Way(("input", name)))
        for name in self._shelf.names("form"):
            yield from self._form(name, _Way(("form", name)))
        process = self._shelf.process()
        for step in filter(None, map(self._shelf.step, process.steps if process else ())):
            yield from self._step(step, _Way(("mapping", "")))

    def _step(self, step: StepSpec, way: _Way) -> Iterator[Opening]:
        way = way.through(step.condition, scope=step.scope)
        for field in self._fields & _texts(step.options):
            yield from way.openings(field, (step.type, sorted(step.options.items())))
        if named := step.options.get("form"):
            yield from self._form(str(named), way)
        elif step.type == "describe":
            for kind in {"", *(kind for one in self._shelf.mappings for kind in one.forms_by_type)}:
                yield from self._form(self._shelf.form_name(kind), way.through(kind and repr(kind)))

    def _form(self, name: str, way: _Way) -> Iterator[Opening]:
        form = self._shelf.form(name)
        for page in form.pages if form else ():
            yield from self._blocks(page.blocks, way)

    def _blocks(self, blocks: tuple[Block, ...], way: _Way) -> Iterator[Opening]:
        for block in blocks:
            inside = way.through(block.condition)
            yield from self._input(block.input, inside)
            yield from self._blocks(block.blocks, inside)

    def _input(self, name: str, way: _Way, around: tuple[str, ...] = ()) -> Iterator[Opening]:
        if name in around or (one := self._shelf.input(name)) is None:
            return
        bound = f"{one.type_field} in {sorted(one.types)}" if one.types else ""
        # A value that is preset reaches the record even where the field is not shown.
        way = way if one.default else way.through(one.condition, bound, scope=one.scope)
        terms = (one.widget, one.default, one.choices, one.vocabulary, sorted(one.options.items()))
        qualified = qualified_fields(self._shelf, one) if one.widget == "qualifier" else {}
        for field in self._fields & {one.metadata, *qualified.values(), *_texts(one.options)}:
            yield from way.openings(field, terms)
        for member in one.members:
            yield from self._input(member, way, (*around, name))


def _texts(options: Mapping[str, OptionValue]) -> set[str]:
    """An add-on's step or widget may be told by an option which field to write."""
    values = (value if isinstance(value, tuple) else (value,) for value in options.values())
    return {str(one) for some in values for one in some}
