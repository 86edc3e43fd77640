"""Value lists: what is stored, and what readers see for it."""

from functools import cached_property

from msgspec import Struct

from solander.store.records import Value


class Choice(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True, gc=False):
    value: str
    label: str
    id: str = ""  # an authority names it as "<list>:<id>"
    parent: str = ""  # in a vocabulary: the id of the entry above it
    note: str = ""
    translations: dict[str, str] = {}  # of its label, by language


class ValueList(Struct, frozen=True, dict=True, forbid_unknown_fields=True):
    choices: tuple[Choice, ...]

    @cached_property
    def _by_value(self) -> dict[str, str]:
        return {choice.value: choice.label for choice in self.choices}

    @cached_property
    def _by_id(self) -> dict[str, str]:
        return {choice.id or choice.value: choice.label for choice in self.choices}

    def label(self, name: str, value: Value) -> str | None:
        """`name` is this list's own."""
        owner, _colon, key = (value.authority or "").partition(":")
        by_authority = self._by_id.get(key) if owner == name else None
        return by_authority or self._by_value.get(value.text)
