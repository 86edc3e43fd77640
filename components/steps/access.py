"""The step that says who can read the item and each of its files."""

from collections.abc import Sequence
from functools import cached_property

from solander.addon import N_, Attachments, Posted, Problem, Step, Uploads, render, step

VISIBILITIES = {
    "public": (N_("Public"), N_("Everyone can find and read it.")),
    "unlisted": (
        N_("Unlisted"),
        N_("Anyone with its address can read it, but no search or list shows it."),
    ),
    "restricted": (
        N_("Restricted"),
        N_("Only the groups that you choose, and those who work on it."),
    ),
}


@step("access", label=N_("Access and embargo"))
class Access(Step):
    template = "components/steps/access.html"
    visibilities = VISIBILITIES

    @cached_property
    def files(self) -> Attachments:
        return Attachments(self.journey)

    def read(self, page: int, posted: Posted, uploads: Uploads) -> None:
        if (visibility := posted.get("visibility")) in VISIBILITIES:
            ticked = posted.getlist("readers") if visibility == "restricted" else ()
            readers = tuple(group for group in self.groups if group in ticked)
            self.journey.change(visibility=visibility, readers=readers)
        self.files.read(posted)

    @property
    def groups(self) -> list[str]:
        return list(dict.fromkeys([*self.files.groups, *self.journey.record.readers]))

    def problems(self, page: int) -> Sequence[Problem]:
        rows = self.files.rows
        return [Problem(row.key, f"{row.file.name}: {row.error}") for row in rows if row.error]

    def summary(self, page: int) -> str:
        return render("components/steps/access_summary.html", step=self)
