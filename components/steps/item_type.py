"""The type of work, which selects the form."""

from collections.abc import Sequence
from functools import cached_property

from solander.addon import N_, Choice, Posted, Problem, Step, Uploads, Value, _, answers, step

FIELD = "dc.type"
ACCEPTED = 600


@step("type", label=N_("Choose the type"))
class ItemType(Step):
    template = "components/steps/type.html"

    @cached_property
    def _list(self) -> tuple[str, Sequence[Choice]]:
        """The mapping's list, else the types that have a form, else COAR's for the entity type."""
        shelf = self.journey.shelf
        name = shelf.mapped("types") or ""
        with_form = dict.fromkeys(kind for one in shelf.mappings for kind in one.forms_by_type)
        if with_form and not shelf.value_list(name):
            return "", [Choice(kind, kind) for kind in with_form]
        name = name or f"{shelf.entity.lower()}-coar-types"
        found = shelf.value_list(name)
        return name, found.choices if found else ()

    @property
    def current(self) -> str:
        return next(iter(self.journey.texts(FIELD)), "")

    @property
    def choice(self) -> Choice | None:
        return self._find(self.current)

    def _find(self, text: str) -> Choice | None:
        return next((one for one in self._list[1] if one.value == text), None)

    def _label(self, choice: Choice) -> str:
        return self.journey.text({"": choice.label, **choice.translations})

    def offered(self) -> list[tuple[str, str, str]]:
        return [(one.value, self._label(one), one.note) for one in self._list[1]]

    def pages(self) -> Sequence[str]:
        return [self.heading] if self.journey.shelf.mapped("ask_type") and self._list[1] else []

    def read(self, page: int, posted: Posted, uploads: Uploads) -> None:
        choice = self._find(posted.get("item-type", ""))
        if choice is None or choice.value == self.current:
            return
        name = self._list[0]
        linked = Value(choice.value, None, f"{name}:{choice.id}", ACCEPTED)
        others = self.journey.record.metadata.get(FIELD, ())[1:]
        first = linked if choice.id else Value(choice.value)
        self.journey.set(FIELD, [first, *(one for one in others if one.text != choice.value)])

    def problems(self, page: int) -> Sequence[Problem]:
        return [] if self.choice else [Problem("item-type", _("Choose the kind of work."))]

    def summary(self, page: int) -> str:
        return answers(
            (_("Kind of work"), self._label(self.choice) if self.choice else self.current)
        )
