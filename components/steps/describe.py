"""The step that draws a form, page by page."""

from collections.abc import Sequence
from typing import Any
from zlib import crc32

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
    shown_pages,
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
    """Its pages are those of the form that have something to show."""

    _sent: FormSheet | None = None

    @property
    def _form(self) -> Form:
        return form_of(self.journey, self.spec) or Form()

    def pages(self) -> Sequence[str]:
        form = self._form
        headings = (form.pages[number].heading for number in shown_pages(self.journey, form))
        return [self.journey.text(heading) or self.heading for heading in headings]

    def _sheet(self, page: int) -> FormSheet:
        form = self._form
        shown = shown_pages(self.journey, form)
        number = shown[page] if page < len(shown) else len(form.pages)
        return sheet_of(self.journey, self.name, form, number)

    def topics(self, page: int) -> Sequence[str]:
        sheet = self._sheet(page)
        return [f"{crc32(one.encode()):x}" for one in sheet.shown or [repr(sheet.blocks)]]

    def run(self) -> None:
        """Pages that are passed over still have hidden inputs to fill."""
        form = self._form
        for number in set(range(len(form.pages))) - set(shown_pages(self.journey, form)):
            FormSheet(self.journey, form, number).prepare()

    def before(self, page: int) -> None:
        self._sheet(page).prepare()

    def draw(self, page: int, problems: Sequence[Problem]) -> str:
        return self._sheet(page).draw(problems)

    def read(self, page: int, posted: Posted, uploads: Uploads) -> None:
        """The page says which it is: others may have come or gone since it was drawn."""
        form = self._form
        numbers = {str(number): number for number in range(len(form.pages))}
        number = numbers.get(posted.get("form-page", ""))
        self._sent = (
            self._sheet(page) if number is None else sheet_of(self.journey, self.name, form, number)
        )
        self._sent.read(posted, uploads)

    def act(self, page: int, command: str) -> None:
        (self._sent or self._sheet(page)).act(command)

    def problems(self, page: int) -> Sequence[Problem]:
        return self._sheet(page).problems()

    def after(self, page: int) -> None:
        self.run()

    def summary(self, page: int) -> str:
        return self._sheet(page).summary()
