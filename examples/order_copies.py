"""A deposit step that orders printed copies. It has a second page only if some are wanted.

The order goes into the item's provenance, which staff see and readers do not.
"""

from collections.abc import Sequence

from solander.addon import Markup, Option, Posted, Problem, Step, Uploads, answers, step

PROVENANCE = "dc.description.provenance"
ORDER = "Printed copies ordered: "
NOTES = ("copies", "copies-address")  # of each page
PAGES = (
    Markup("""<div class="form-field form-narrow">
    <label for="copies">How many printed copies?</label>
    <input id="copies" name="copies" inputmode="numeric" value="{}"></div>"""),
    Markup("""<div class="form-field"><label for="copies-address">Where should they go?</label>
    <textarea id="copies-address" name="copies-address">{}</textarea></div>"""),
)


@step(
    "order-copies",
    label="Order copies",
    options=[Option("most", 10, "The most that can be ordered.", least=1, most=99, label="Most")],
)
class OrderCopies(Step):
    def typed(self, page: int) -> str:
        return self.journey.work.notes.get(NOTES[page], "")

    @property
    def copies(self) -> int | None:
        """None if what was typed is not a number that may be ordered."""
        allowed = {str(number): number for number in range(self.option("most") + 1)}
        return allowed.get(self.typed(0) or "0")

    def pages(self) -> Sequence[str]:
        return [self.heading, "Delivery"] if self.copies else [self.heading]

    def before(self, page: int) -> None:
        if page == 1 and not self.typed(1):
            self.journey.note(NOTES[1], self.journey.gate.viewer.name)

    def draw(self, page: int, problems: Sequence[Problem]) -> str:
        return PAGES[page].format(self.typed(page))

    def read(self, page: int, posted: Posted, uploads: Uploads) -> None:
        self.journey.note(NOTES[page], posted.get(NOTES[page], "").strip())

    def problems(self, page: int) -> Sequence[Problem]:
        if page == 0 and self.copies is None:
            return [Problem(NOTES[0], f"Give a number from 0 to {self.option('most')}.")]
        if page == 1 and len(self.typed(1).splitlines()) < 2:
            return [Problem(NOTES[1], "Give a name and, below it, an address.")]
        return []

    def after(self, page: int) -> None:
        lines = [line for line in self.journey.texts(PROVENANCE) if not line.startswith(ORDER)]
        if self.copies:
            lines.append(f"{ORDER}{self.copies}, for {', '.join(self.typed(1).splitlines())}")
        self.journey.set(PROVENANCE, lines)

    def summary(self, page: int) -> str:
        return answers(("Address", self.typed(1)) if page else ("Copies", self.typed(0) or "0"))
