"""A deposit step: the author of a thesis confirms that it is the version that was examined."""

from collections.abc import Sequence

from solander.addon import Markup, Option, Posted, Problem, Step, Uploads, answers, step

PROVENANCE = "dc.description.provenance"
NOTE = "thesis-agreement"
WORDING = "This is my own work, and the version that the examiners approved."
PAGE = Markup("""
<p class="wizard-document lines">{wording}</p>
<label class="option">
  <input type="checkbox" id="agree" name="agree" value="yes" {checked}><span>I agree</span>
</label>
""")


@step(
    "thesis-agreement",
    label="Thesis agreement",
    options=[Option("wording", WORDING, "What the author agrees to.", label="Wording", lines=4)],
)
class ThesisAgreement(Step):
    @property
    def agreed(self) -> bool:
        """To the present wording."""
        return bool(self.journey.work.notes.get(NOTE) == self.option("wording"))

    def pages(self) -> Sequence[str]:
        """Nobody agrees on the author's behalf."""
        return [] if self.journey.reviewing else [self.heading]

    def draw(self, page: int, problems: Sequence[Problem]) -> str:
        return PAGE.format(wording=self.option("wording"), checked="checked" if self.agreed else "")

    def read(self, page: int, posted: Posted, uploads: Uploads) -> None:
        self.journey.note(NOTE, self.option("wording") if "agree" in posted else "")

    def problems(self, page: int) -> Sequence[Problem]:
        return [] if self.agreed else [Problem("agree", "Agree, to deposit your thesis.")]

    def after(self, page: int) -> None:
        line = f"{self.journey.gate.viewer.name} agreed: {self.option('wording')}"
        lines = self.journey.texts(PROVENANCE)
        if line not in lines:  # Next can be pressed many times
            self.journey.set(PROVENANCE, [*lines, line])

    def summary(self, page: int) -> str:
        return answers(("Agreed", self.option("wording"))) if self.agreed else ""
