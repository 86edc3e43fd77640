"""The step that adds, describes, orders and removes files."""

from collections.abc import Sequence
from functools import cached_property

from solander.addon import (
    N_,
    Attachments,
    Fault,
    Invalid,
    Option,
    Posted,
    Problem,
    Step,
    Uploads,
    _,
    render,
    step,
)

CHOOSER = "upload-files"


@step(
    "upload",
    label=N_("Upload"),
    options=[
        Option("required", True, N_("The deposit needs at least one file."), label=N_("Required")),
        Option(
            "access",
            False,
            N_("Asks who can read each file, for a process without the access step."),
            label=N_("Ask for access"),
        ),
    ],
)
class Upload(Step):
    template = "components/steps/upload.html"
    shown: Sequence[str] = ()  # the files in the order of the page that was sent
    moved = ""

    @cached_property
    def files(self) -> Attachments:
        return Attachments(self.journey)

    def read(self, page: int, posted: Posted, uploads: Uploads) -> None:
        self.shown = posted.getlist("file")
        self.files.read(posted)
        if "primary" in posted:
            self.files.choose_primary(posted["primary"])
        if refusals := self.files.add(uploads.getlist("files")):
            raise Invalid(*(Fault(CHOOSER, text) for text in refusals))  # the rest is kept

    def act(self, page: int, command: str) -> None:
        verb, _space, mark = command.partition(" ")
        if verb == "remove":
            self.files.remove(mark)
        elif verb == "cancel":
            self.files.cancel(mark)
        elif verb in ("up", "down") and mark in self.shown:
            # From the order that was shown, so that a double click moves it once.
            order = [one for one in self.shown if one != mark]
            order.insert(max(0, self.shown.index(mark) + (-1 if verb == "up" else 1)), mark)
            self.files.arrange(order)
            self.moved = mark

    def problems(self, page: int) -> Sequence[Problem]:
        rows, found = self.files.rows, []
        for one in self.files.unfinished():
            text = _("“%(name)s” has not arrived in full. Finish or cancel it.", name=one.name)
            found.append(Problem(CHOOSER, text))
        if self.option("required") and not (self.files.uploaded or found):
            found.append(Problem(CHOOSER, _("Add at least one file.")))
        if self.option("access"):
            found += [Problem(r.key, f"{r.file.name}: {r.error}") for r in rows if r.error]
        return found

    def summary(self, page: int) -> str:
        return render("components/steps/upload_summary.html", step=self)
