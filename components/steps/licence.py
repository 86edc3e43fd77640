"""The licence that the depositor grants to the repository."""

import hashlib
from collections.abc import Sequence
from datetime import UTC, datetime

from solander.addon import N_, Option, Posted, Problem, Step, Uploads, _, answers, setting, step

setting(
    "deposit.licence",
    N_(
        "I hold the rights to this work, or have the permission of those who do, and to my"
        " knowledge it infringes nobody's rights.\n\n"
        "I allow this repository to keep the work, to convert it to other formats in order to"
        " preserve it, and to make it available on the terms of access that I have chosen. This"
        " licence is not exclusive: I keep my rights, and may publish the work elsewhere."
    ),
    N_("The licence that depositors grant, where the licence step has no text of its own."),
)


@step(
    "licence",
    label=N_("Deposit licence"),
    options=[
        Option("text", "", N_("Leave it empty for the site's licence."), label=N_("Text"), lines=10)
    ],
)
class Licence(Step):
    template = "components/steps/licence.html"

    @property
    def text(self) -> str:
        """A reviewer sees what was granted."""
        if self.journey.reviewing and self._noted:
            return self._noted
        return self.journey.text(self._source)

    @property
    def _source(self) -> str:
        return str(self.option("text") or self.journey.gate.site.setting("deposit.licence"))

    @property
    def _noted(self) -> str:
        return self.journey.work.notes.get("licence-text", "")

    @property
    def mark(self) -> str:
        """The checkbox's value, so that a tick counts only for the text that stood above it."""
        return hashlib.sha256(self.text.encode()).hexdigest()[:16]

    @property
    def granted(self) -> bool:
        return bool(self._noted) and self._noted == self.text

    @property
    def outdated(self) -> bool:
        return bool(self._noted) and not self.granted

    def read(self, page: int, posted: Posted, uploads: Uploads) -> None:
        ticked, journey = posted.get("licence") == self.mark, self.journey
        if journey.reviewing or ticked == self.granted:
            return
        journey.note("licence-text", self.text if ticked else "")
        journey.note("licence-by", journey.gate.viewer.name if ticked else "")
        journey.note(
            "licence-at", datetime.now(UTC).isoformat(timespec="seconds") if ticked else ""
        )

    def problems(self, page: int) -> Sequence[Problem]:
        if self.granted or self.journey.reviewing:
            return []
        return [Problem("licence", _("Grant the licence, or save the deposit and leave."))]

    def summary(self, page: int) -> str:
        name = self.journey.work.notes.get("licence-by", "")
        return answers((_("Granted by"), name)) if self.granted else ""
