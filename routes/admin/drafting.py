"""What the pages that edit site documents share."""

from typing import Any

from flask import Blueprint, request

from solander.access.functions import CONFIGURE, require
from solander.content.configuration import save_draft
from solander.errors import Conflict
from solander.messages import _
from solander.site.conditions import FUNCTIONS, NAMES
from solander.site.documents import Key
from solander.site.drafts import draft_site, drafts, mark_of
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


class Desk:
    """One document as the draft has it."""

    def __init__(self, key: Key) -> None:
        self.key, self.site, self.changed = key, draft_site(), len(drafts())
        self.mark = mark_of(self.site, key)  # every form sends it back
        self.conflict = ""

    @property
    def is_stale(self) -> bool:
        return request.method == "POST" and request.form.get("mark") != self.mark

    def save(self, document: Any) -> bool:
        """False, with `conflict` set, if the form was opened before someone else's change."""
        try:
            save_draft(gate().viewer, self.key, document, request.form.get("mark", ""))
        except Conflict as error:
            self.conflict = str(error)
        return not self.conflict
