"""Which inputs of a form apply to one record, and how."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from .shelf import Shelf
from .types import Block, Form, Input, Scope

# "concealed" is for the other side of a review; "off" does not apply to the record as it is now.
State = Literal["open", "read-only", "concealed", "off"]
STATES: tuple[State, ...] = ("open", "read-only", "concealed", "off")


class Offer(NamedTuple):
    name: str
    spec: Input
    state: State
    fields: tuple[str, ...]  # that it writes
    members: tuple["Offer", ...] = ()
    page: int = 0
    block: Block | None = None

    @property
    def is_shown(self) -> bool:
        if self.members:
            return any(member.is_shown for member in self.members)
        return self.state in ("open", "read-only") and self.spec.widget != "hidden"

    @property
    def is_editable(self) -> bool:
        return any(part.state == "open" and part.is_shown for part in self.parts)

    @property
    def parts(self) -> tuple["Offer", ...]:
        return self.members or (self,)


@dataclass(frozen=True)
class Situation:
    shelf: Shelf
    texts: Callable[[str], list[str]]  # of a field
    holds: Callable[[str], bool]
    scope: Scope = "both"  # "both" is shown everything
    unasked: frozenset[str] = frozenset()  # fields

    def offers(self, form: Form, state: State = "open") -> list[Offer]:
        return [
            offer._replace(page=number)
            for number, page in enumerate(form.pages)
            for offer in self._within(page.blocks, state)
        ]

    def _within(self, blocks: Sequence[Block], above: State) -> Iterator[Offer]:
        for block in blocks:
            state = above if above == "concealed" or self.holds(block.condition) else "off"
            if block.kind != "input":
                yield from self._within(block.blocks, state)
            elif offer := self._offer(block.input, state, ()):
                yield offer._replace(block=block)

    def _offer(self, name: str, above: State, groups: tuple[str, ...]) -> Offer | None:
        spec = self.shelf.input(name)
        if spec is None or name in groups:
            return None
        states = (above, self._state(spec))
        state = "concealed" if "concealed" in states else max(states, key=STATES.index)
        if spec.widget != "group":
            fields = (spec.metadata,) if groups and spec.metadata else self._fields(spec)
            usable = fields or (spec.widget == "file" and not groups)
            return Offer(name, spec, state, fields) if usable else None
        found = filter(None, (self._offer(one, state, (*groups, name)) for one in spec.members))
        members: dict[str, Offer] = {}
        for part in (part for member in found for part in member.parts):
            known = members.get(part.spec.metadata, part)
            members[part.spec.metadata] = min(known, part, key=lambda o: STATES.index(o.state))
        return Offer(name, spec, state, (*members,), (*members.values(),)) if members else None

    def _state(self, spec: Input) -> State:
        elsewhere = self.scope != "both" and spec.scope not in ("both", self.scope)
        if elsewhere and spec.elsewhere == "hidden":
            return "concealed"
        bound = not spec.types or not set(spec.types).isdisjoint(self.texts(spec.type_field))
        if not bound or spec.metadata in self.unasked or not self.holds(spec.condition):
            return "off"
        return "read-only" if elsewhere else "open"

    def _fields(self, spec: Input) -> tuple[str, ...]:
        if spec.widget == "qualifier" and (known := qualified_fields(self.shelf, spec)):
            return tuple(known.values())
        return (spec.metadata,) if spec.metadata else ()


def qualified_fields(shelf: Shelf, spec: Input) -> dict[str, str]:
    """By qualifier, the fields of a qualifier with value that the registry knows."""
    listed, base = shelf.value_list(spec.choices), ".".join(spec.metadata.split(".")[:2])
    qualifiers = (choice.value for choice in (listed.choices if listed else ()))
    fields = {one: f"{base}.{one}" if one else base for one in qualifiers}
    return {one: field for one, field in fields.items() if field in shelf.site.schema.fields}
