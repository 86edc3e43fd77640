"""One viewer's way through one deposit, by the process that applies now."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from msgspec.structs import replace

from solander.access import Gate
from solander.access.deposits import as_item
from solander.content.deposits.drafts import save_work
from solander.site.conditions import Facts, holds
from solander.site.deposit.shelf import Shelf
from solander.site.deposit.types import StepSpec, Text
from solander.store.deposits import Deposit
from solander.store.records import ORIGINAL, Record, Value

from ..labels import labels_for
from ..language import current_language
from ..scene import Scene
from .steps import Step, steps


class Stop(NamedTuple):
    """One page of one step."""

    step: Step
    page: int
    heading: str

    @property
    def key(self) -> str:
        return f"{self.step.name}/{self.page + 1}"


class Journey:
    def __init__(self, gate: Gate, deposit: Deposit) -> None:
        """A preview makes one with the draft's gate and a deposit that it never saves."""
        self.gate, self.deposit, self.work = gate, deposit, deposit.work
        self.reviewing = deposit.state == "review"

    @property
    def record(self) -> Record:
        return self.work.record

    @property
    def shelf(self) -> Shelf:
        return Shelf(self.gate.site, self.record.collection)

    @property
    def scene(self) -> Scene:
        return Scene(self.gate, as_item(self.gate, replace(self.deposit, work=self.work)))

    def text(self, text: Text) -> str:
        """In the reader's language."""
        language = current_language()
        if isinstance(text, dict):
            codes = (language.code, language.code.partition("_")[0], "")
            text = next((text[code] for code in codes if text.get(code)), "")
        return labels_for(self.gate.site, language).text(text)

    def texts(self, field: str) -> list[str]:
        return [value.text for value in self.record.metadata.get(field, ()) if not value.is_gap]

    def holds(self, condition: str) -> bool:
        viewer, site = self.gate.viewer, self.gate.site
        names = {
            "signed_in": True,
            "admin": viewer.admin,
            "owner": viewer.uuid == self.deposit.submitter,
            "groups": sorted(viewer.groups),
            "entity": self.record.entity,
            "has_files": any(file.bundle == ORIGINAL for file in self.record.files),
            "today": site.today,
        }
        return not condition or holds(condition, Facts(names, self.texts, site.setting))

    def change(self, **parts: Any) -> None:
        """Parts of the record, such as `files`."""
        self.work = replace(self.work, record=replace(self.record, **parts))

    def set(self, field: str, values: Iterable[Value | str]) -> None:
        column = tuple(Value(value) if isinstance(value, str) else value for value in values)
        metadata = {**self.record.metadata, field: column}
        self.change(metadata={name: some for name, some in metadata.items() if some})

    def note(self, key: str, text: str) -> None:
        """Remembers something that is not metadata. It is read from `work.notes`."""
        self.work = replace(self.work, notes={**self.work.notes, key: text})

    def save(self) -> None:
        self.deposit = save_work(self.gate.viewer, self.deposit.uuid, self.deposit.work, self.work)
        self.work = self.deposit.work

    def steps(self) -> list[Step]:
        """Those for this viewer. One of a type that nothing answers to is passed over."""
        shelf = self.shelf
        process = shelf.process()
        specs = ((name, shelf.step(name)) for name in (process.steps if process else ()))
        return [steps[s.type].cls(self, name, s) for name, s in specs if s and self._applies(s)]

    def _applies(self, spec: StepSpec) -> bool:
        mine = spec.scope in ("both", "review" if self.reviewing else "deposit")
        return mine and spec.type in steps and self.holds(spec.condition)

    def stops(self) -> list[Stop]:
        return [Stop(one, *page) for one in self.steps() for page in enumerate(one.pages())]
