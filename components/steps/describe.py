"""The step that draws a form, page by page."""

from collections.abc import Sequence
from typing import Any

from solander.addon import (
    N_,
    Form,
    FormSheet,
    Option,
    Posted,
    Problem,
    Step,
    Uploads,
    _,
    form_of,
    sheet_of,
    step,
)


def _forms(site: Any) -> dict[str, str]:
    names = sorted({name.partition("@")[0] for name in site.names("form")})
    return {"": _("The one that is mapped to the collection and type")} | {n: n for n in names}


@step(
    "describe",
    label=N_("Describe"),
    options=[Option("form", "", N_("The form that it shows"), label=N_("Form"), choices=_forms)],
)
class Describe(Step):
    def pages(self) -> Sequence[str]:
        form = form_of(self.journey, self.spec)
        return (
            [self.journey.text(page.heading) or self.heading for page in form.pages] if form else []
        )

    def _sheet(self, page: int) -> FormSheet:
        return sheet_of(self.journey, self.name, form_of(self.journey, self.spec) or Form(), page)

    def before(self, page: int) -> None:
        self._sheet(page).prepare()

    def draw(self, page: int, problems: Sequence[Problem]) -> str:
        return self._sheet(page).draw(problems)

    def read(self, page: int, posted: Posted, uploads: Uploads) -> None:
        self._sheet(page).read(posted, uploads)

    def act(self, page: int, command: str) -> None:
        self._sheet(page).act(command)

    def problems(self, page: int) -> Sequence[Problem]:
        return self._sheet(page).problems()

    def summary(self, page: int) -> str:
        return self._sheet(page).summary()
