"""What the pages that edit site documents share."""

from typing import Any

from flask import Blueprint, request
from flask_wtf import FlaskForm

from solander.access.delegation import may_change
from solander.access.functions import (
    CONFIGURE,
    EDIT_FORMS,
    EDIT_LAYOUTS,
    EDIT_THEME,
    may_somewhere,
    require,
    require_somewhere,
)
from solander.content.configuration import own_drafts, save_draft
from solander.errors import Conflict, Forbidden
from solander.messages import _
from solander.site.conditions import FUNCTIONS, NAMES
from solander.site.documents import Key
from solander.site.drafts import STALE, draft_site, mark_of
from solander.site.layout.rules import describe

from ..request import gate

blueprint = Blueprint("drafting", __name__)
blueprint.add_app_template_filter(lambda label: _(label) if label else "", "translated")
blueprint.add_app_template_filter(lambda values, name: [(name, value) for value in values], "pairs")
blueprint.add_app_template_global(describe)
blueprint.record(
    lambda state: state.app.jinja_env.globals.update(
        rule_words=NAMES | {f"{name}(…)": words for name, words in FUNCTIONS.items()}
    )
)


def only_configurers() -> None:
    require(gate().viewer, CONFIGURE)


def only_designers() -> None:
    """Of anything at all: each page then keeps to the documents that they may change."""
    require_somewhere(gate().viewer, EDIT_LAYOUTS)


def only_drafters() -> None:
    if not any(may_somewhere(gate().viewer, one) for one in (CONFIGURE, EDIT_FORMS, EDIT_THEME)):
        only_designers()


def is_mine(key: Key) -> bool:
    return may_change(gate().viewer, gate().site, key)


def drafted() -> int:
    """How many of the viewer's documents the draft changes."""
    return len(own_drafts(gate().viewer))


class Desk:
    """One document as the draft has it."""

    def __init__(self, key: Key) -> None:
        if not is_mine(key):
            raise Forbidden
        self.key, self.site, self.changed = key, draft_site(), drafted()
        self.mark = self._seen = mark_of(self.site, key)  # every form sends it back
        self._overtaken = False

    def also_shows(self, state: object) -> None:
        """For a form that holds something of another document too."""
        self.mark += f" {state}"

    @property
    def is_stale(self) -> bool:
        return request.method == "POST" and request.form.get("mark") != self.mark

    @property
    def conflict(self) -> str:
        return _(STALE) if self.is_stale or self._overtaken else ""

    @property
    def form_source(self) -> dict[str, None]:
        """A stale form starts afresh: what it held must never go out under the new mark."""
        return {"formdata": None} if self.is_stale or "do" in request.form else {}

    def accepts(self, form: FlaskForm) -> bool:
        return not self.is_stale and bool(form.validate_on_submit())

    def unsaved(self, form: FlaskForm) -> list[tuple[str, str]]:
        """The label and text of what a stale form held, so that it need not be thought up again."""
        return [
            (_(field.label.text), text)
            for field in (form if self.is_stale and "do" not in request.form else ())
            if field.type in ("StringField", "TextAreaField")
            and (text := request.form.get(field.name, "").strip())
            and text.split() != str(field.data or "").split()
        ]

    def save(self, document: Any) -> bool:
        """False, with a `conflict`, if the form was opened before someone else's change."""
        try:
            if not self.is_stale:
                save_draft(gate().viewer, self.key, document, self._seen)
        except Conflict:
            self._overtaken = True
        return not self.conflict
