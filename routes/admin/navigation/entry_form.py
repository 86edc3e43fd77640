"""The settings of one menu entry."""

from typing import Any

from flask_wtf import FlaskForm
from msgspec.structs import asdict, replace
from wtforms import BooleanField, SelectField, StringField

from solander.access.functions import functions
from solander.messages import N_, _
from solander.site.menus.checks import entry_problems
from solander.site.menus.types import Entry

from ...forms import tidy
from ..forms.texts import Translated

ICONS = {
    "link": N_("Link"),
    "item": N_("Page"),
    "list": N_("List"),
    "search": N_("Search"),
    "add": N_("Add"),
    "download": N_("Download"),
    "chart": N_("Statistics"),
    "community": N_("Community"),
    "collection": N_("Collection"),
    "publication": N_("Publication"),
    "person": N_("Person"),
    "project": N_("Project"),
    "event": N_("Event"),
}


class EntryForm(FlaskForm):  # type: ignore[misc]
    label = Translated(N_("Label"), N_("Words, or a message key."))
    url = StringField(
        N_("Address"),
        filters=[tidy],
        description=N_(
            "A path such as /pages/about, or a whole web or mail address. A section needs none."
        ),
    )
    icon = SelectField(N_("Icon"))
    hidden = BooleanField(N_("Hide it from everyone"))
    function = SelectField(N_("Only for those who may"))
    paths = StringField(
        N_("Only on these paths"),
        filters=[tidy],
        description=N_(
            "Patterns with spaces between them, such as /items/* /search. One that begins with !"
            " leaves pages out."
        ),
    )
    condition = StringField(
        N_("Condition"),
        filters=[lambda text: (text or "").strip()],
        description=N_("On an item's page it can ask about the values that everyone may see."),
    )

    def __init__(self, entry: Entry, **source: Any) -> None:
        super().__init__(data=asdict(entry) | {"paths": " ".join(entry.paths)}, **source)
        self._entry = entry
        icons = {"": _("None"), **{name: _(label) for name, label in ICONS.items()}}
        held = {"": _("Anyone"), **{name: _(one.label) for name, one in functions.items()}}
        # What a file or an add-on gave it stays on offer.
        self.icon.choices = [*(icons | {entry.icon: icons.get(entry.icon, entry.icon)}).items()]
        own = {entry.function: held.get(entry.function, entry.function)}
        self.function.choices = [*(held | own).items()]

    def changed(self) -> Entry:
        return replace(
            self._entry,
            label=self.label.text,
            url="" if self._entry.built_in else self.url.data or "",
            icon=self.icon.data,
            hidden=self.hidden.data,
            function=self.function.data,
            paths=tuple((self.paths.data or "").split()),
            condition=self.condition.data or "",
        )

    def validate(self, extra_validators: Any = None) -> bool:
        super().validate(extra_validators)
        for part, problem in entry_problems(self.changed()).items():
            (self[part].errors if part in self else self.form_errors).append(problem)
        return not self.errors
