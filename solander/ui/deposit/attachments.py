"""A deposit's files, as steps and widgets show and change them."""

from collections.abc import Iterable
from functools import cached_property
from urllib.parse import quote

from werkzeug.datastructures import FileStorage

from solander.access.concealed import FILES, files_in_sight, marked_files
from solander.access.explaining import describe_policies
from solander.access.grants import group_names
from solander.content import uploads
from solander.content.edits import FileEdit, edited_file
from solander.content.validation import clean_text
from solander.errors import SolanderError
from solander.store.records import ORIGINAL, File

from ..editor.file_access import FileAccess, offers_embargo
from ..editor.parts import Posted
from .forms.plan import Plan
from .journey import Journey

PRIMARY = "primary"  # the note that holds a file's number
DESCRIPTION = "dc.description"


class Attachment:
    def __init__(self, journey: Journey, file: File) -> None:
        self.journey, self.file, self.key = journey, file, f"file-{file.number}"
        # A removed file's number may be given again, so an old page names the content too.
        self.mark = f"{file.number}-{file.sha256[:8]}"
        self.url = f"/deposit/{journey.deposit.uuid}/files/{file.number}/{quote(file.name, '')}"
        self.description = file.first(DESCRIPTION)
        self.is_primary = journey.work.notes.get(PRIMARY) == str(file.number)
        self.access = FileAccess.of(file, offers_embargo(journey.gate.site))
        self.readers = describe_policies(file.policies)

    @property
    def error(self) -> str:
        return self.access.problem

    @property
    def embargo_is_over(self) -> bool:
        return not self.error and "" < self.access.embargo <= self.journey.gate.site.today

    def remove(self) -> None:
        files = self.journey.record.files
        self.journey.change(files=tuple(file for file in files if file is not self.file))
        if self.is_primary:
            self.journey.note(PRIMARY, "")

    def as_sent(self, posted: Posted) -> File:
        """What the page had no inputs for stays as it is."""
        file, text = self.file, posted.get(f"{self.key}-description")
        texts = {} if text is None else {DESCRIPTION: " ".join(clean_text(text).split())}
        access = FileAccess.sent(file, posted, self.key, self.journey.gate.site).changes_to(file)
        return edited_file(file, FileEdit(file.number, "", "", texts, False, access))


class Attachments:
    """It is also the `form` of the macro `file_access`."""

    may_open = True  # nothing is published yet

    def __init__(self, journey: Journey) -> None:
        self.journey = journey

    @property
    def rows(self) -> list[Attachment]:
        """A depositor gets none that belongs to a reviewers' input."""
        journey = self.journey
        files = files_in_sight(journey.work, reviewing=journey.reviewing)
        locked = [] if journey.reviewing else self._of_inputs("read-only", "concealed")
        return [Attachment(journey, f) for f in files if f.bundle == ORIGINAL and f not in locked]

    @property
    def uploaded(self) -> list[Attachment]:
        """Without those that answer a form's `file` input, such as a letter of approval."""
        answers = self._of_inputs("open", "read-only", "concealed", "off")
        return [row for row in self.rows if row.file not in answers]

    def _of_inputs(self, *states: str) -> list[File]:
        work = self.journey.work
        marks = {name: own[FILES] for name, own in work.written.items() if own.get(FILES)}
        offers = Plan(self.journey).offers if marks else ()
        names = (offer.name for offer in offers if offer.state in states)
        return marked_files(work, (mark for name in names for mark in marks.get(name, ())))

    @cached_property
    def groups(self) -> list[str]:
        return group_names()

    @property
    def largest(self) -> int:
        return uploads.largest_file()

    @property
    def largest_plain(self) -> int:
        return min(uploads.largest_request(), self.largest)

    def part_id(self, row: Attachment) -> str:
        return row.key

    def read(self, posted: Posted) -> None:
        """Only the files that the page showed, each in an input named `file`."""
        shown = [row for row in self.rows if row.mark in posted.getlist("file")]
        sent = {row.file.number: row.as_sent(posted) for row in shown}
        self.journey.change(files=tuple(sent.get(f.number, f) for f in self.journey.record.files))

    def add(self, sent: Iterable[FileStorage]) -> list[str]:
        """Takes plain uploads, and says why any was refused."""
        refusals = []
        for one in filter(None, sent):
            try:
                file = uploads.receive_whole(one.filename or "", one.stream)
            except SolanderError as error:
                refusals.append(str(error))
            else:
                self.journey.change(files=uploads.with_file(self.journey.record.files, file))
        return refusals

    def choose_primary(self, mark: str) -> None:
        numbers = {row.mark: str(row.file.number) for row in self.rows}
        self.journey.note(PRIMARY, numbers.get(mark, ""))

    def arrange(self, marks: list[str]) -> None:
        """The files that it does not name come last."""
        first = [row.file for mark in dict.fromkeys(marks) for row in self.rows if row.mark == mark]
        rest = (file for file in self.journey.record.files if file not in first)
        self.journey.change(files=(*first, *rest))

    def remove(self, mark: str) -> None:
        for row in self.rows:
            if row.mark == mark:
                row.remove()

    def unfinished(self) -> list[uploads.Progress]:
        return uploads.unfinished(self.journey.gate.viewer, self.journey.deposit)

    def cancel(self, key: str) -> None:
        uploads.cancel(self.journey.gate.viewer, self.journey.deposit.uuid, key)
