"""The form of one mapping: a row for each type and stage that it has, and a blank one."""

from typing import Any

from flask_wtf import FlaskForm
from msgspec.structs import replace
from wtforms import BooleanField, SelectField, SelectMultipleField, StringField

from solander.content.people import group_names
from solander.messages import N_, _
from solander.site.deposit.shelf import Shelf
from solander.site.deposit.types import DepositMapping, Stage

from ...forms import tidy
from ..forms.desk import words
from ..forms.texts import Translated

ANSWERS = {"": None, "yes": True, "no": False}
_ANSWER = {value: word for word, value in ANSWERS.items()}


def offered(shelf: Shelf, kind: str) -> dict[str, str]:
    """Labels by name. Two with the same label are told apart."""
    if kind == "list":  # these have no labels, and can be long
        return {name: name for name in shelf.names(kind)}
    documents = {name: shelf.site.document(shelf.key(kind, name)) for name in shelf.names(kind)}
    labels = {name: words(one.label) or name for name, one in documents.items()}
    every = list(labels.values())
    return {
        n: label if every.count(label) == 1 else f"{label} ({n})" for n, label in labels.items()
    }


def _select(label: str, blank: str, choices: dict[str, str], current: str, **more: Any) -> Any:
    """What is chosen now stays on offer, even if nothing answers to it."""
    every = ({"": blank} if blank else {}) | choices
    if current and current not in every:
        every[current] = _("%(name)s (missing)", name=current)
    return SelectField(label, choices=list(every.items()), default=current, **more)


class MappingForm(FlaskForm):  # type: ignore[misc]
    mapping: DepositMapping

    @classmethod
    def of(
        cls, mapping: DepositMapping, shelf: Shelf, *, reviews: bool, **source: Any
    ) -> "MappingForm":
        """`reviews`: may the viewer change the stages?"""
        fields = _choices(mapping, shelf) | (_stages(mapping, shelf) if reviews else {})
        form: MappingForm = type(cls.__name__, (cls,), {**fields, "mapping": mapping})(**source)
        return form

    def rows(self, *names: str) -> list[list[Any]]:
        count = sum(f"{names[0]}_{at}" in self for at in range(len(self._fields)))
        return [[self[f"{name}_{at}"] for name in names] for at in range(count)]

    @property
    def type_rows(self) -> list[list[Any]]:
        return self.rows("type", "form")

    @property
    def entity_rows(self) -> list[list[Any]]:
        return self.rows("entity", "process")

    @property
    def stage_rows(self) -> list[list[Any]]:
        return self.rows("stage", "group", "all", "steps")

    def validate(self, extra_validators: Any = None) -> bool:
        super().validate(extra_validators)
        for rows in (self.type_rows, self.entity_rows):
            seen = set()
            for name, target in rows:
                if name.data and name.data in seen:
                    name.errors.append(_("“%(name)s” has a row already.", name=name.data))
                elif bool(name.data) != bool(target.data):
                    (target if name.data else name).errors.append(_("Fill this in."))
                seen.add(name.data)
        return not self.errors

    def read(self) -> DepositMapping:
        return replace(
            self.mapping,
            **{part: self[part].data for part in ("types", "entity")},
            form=self.usual_form.data,
            process=self.mapped_process.data,
            ask_type=ANSWERS[self.ask_type.data],
            forms_by_type={one.data: form.data for one, form in self.type_rows if one.data},
            processes_by_entity={one.data: to.data for one, to in self.entity_rows if one.data},
            review=self._review() if "review" in self else self.mapping.review,
        )

    def _review(self) -> tuple[Stage, ...] | None:
        if self.review.data != "yes":
            return () if self.review.data else None
        return tuple(
            Stage(label.text, group.data, None if every.data else tuple(steps.data))
            for label, group, every, steps in self.stage_rows
        )


def _choices(mapping: DepositMapping, shelf: Shelf) -> dict[str, Any]:
    above, place = _("Inherit"), bool(shelf.place)
    forms, processes = offered(shelf, "form"), offered(shelf, "process")
    entities = {name: _(one.label or name) for name, one in shelf.site.schema.entities.items()}
    usual, yes_no = above if place else _("Not set"), {"yes": _("Yes"), "no": _("No")}
    fields = {
        # A form has a method called process.
        "mapped_process": _select(
            N_("Process"), above * place, processes, mapping.process, name="process", id="process"
        ),
        # An input called form would hide that property of its <form> from htmx.
        "usual_form": _select(N_("Form"), usual, forms, mapping.form),
        "ask_type": _select(N_("Ask for the type"), usual, yes_no, _ANSWER[mapping.ask_type]),
        "types": _select(N_("List of types"), usual, offered(shelf, "list"), mapping.types),
        "entity": _select(N_("Entity type"), usual, entities, mapping.entity),
    }
    for at, (name, form) in enumerate([*mapping.forms_by_type.items(), ("", "")]):
        fields[f"type_{at}"] = StringField(N_("Type"), default=name, filters=[tidy])
        fields[f"form_{at}"] = _select(N_("Its form"), _("None"), forms, form)
    for at, (name, process) in enumerate([*mapping.processes_by_entity.items(), ("", "")]):
        fields[f"entity_{at}"] = _select(N_("For entity type"), _("None"), entities, name)
        fields[f"process_{at}"] = _select(N_("Its process"), _("None"), processes, process)
    return fields


def _stages(mapping: DepositMapping, shelf: Shelf) -> dict[str, Any]:
    ways = {"no": _("Publish at once"), "yes": _("Review in the stages below")}
    current = "" if mapping.review is None else _ANSWER[bool(mapping.review)]
    blank = _("Inherit") if shelf.place else _("Not set")
    fields = {"review": _select(N_("Review"), blank, ways, current)}
    groups = {name: name for name in sorted(group_names(), key=str.casefold)}
    for at, stage in enumerate(mapping.review or (Stage(),)):
        steps = _reviewers_steps(shelf)
        steps |= {name: name for name in stage.steps or () if name not in steps}
        fields |= {
            f"stage_{at}": Translated(N_("Name of the stage"), default=stage.label),
            f"group_{at}": _select(
                N_("Reviewers"), _("All who may review here"), groups, stage.group
            ),
            f"all_{at}": BooleanField(N_("They may edit every step"), default=stage.steps is None),
            f"steps_{at}": SelectMultipleField(
                N_("Steps that they may edit"), choices=list(steps.items()), default=stage.steps
            ),
        }
    return fields


def _reviewers_steps(shelf: Shelf) -> dict[str, str]:
    process = shelf.process()
    specs = {name: shelf.step(name) for name in (process.steps if process else ())}
    return {
        name: words(step.heading) or name
        for name, step in specs.items()
        if step and step.scope != "deposit" and step.type not in ("collection", "complete")
    }
