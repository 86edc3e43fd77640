"""Two questions whose “no” shortens the form."""

from typing import NamedTuple

from solander.addon import N_, Posted, Step, Uploads, _, answers, step


class Question(NamedTuple):
    note: str
    text: str
    hint: str
    fields: tuple[str, ...]  # a value in one of these suggests “yes”


@step("questions", label=N_("Initial questions"))
class Questions(Step):
    template = "components/steps/questions.html"
    questions = (
        Question(
            "many-titles",
            N_("Does it have more than one title?"),
            N_("A translated title, for example."),
            ("dc.title.alternative",),
        ),
        Question(
            "published",
            N_("Has it been published or distributed before?"),
            N_("If so, you will be asked for the date, the publisher and the citation."),
            ("dc.date.issued", "dc.publisher", "dc.identifier.citation"),
        ),
    )

    def answer(self, question: Question) -> str:
        likely = "yes" if any(map(self.journey.texts, question.fields)) else "no"
        return self.journey.work.notes.get(question.note) or likely

    def read(self, page: int, posted: Posted, uploads: Uploads) -> None:
        for question in self.questions:
            if (answer := posted.get(question.note, "")) in ("yes", "no"):
                self.journey.note(question.note, answer)

    def summary(self, page: int) -> str:
        words = {"yes": _("Yes"), "no": _("No")}
        return answers(*((_(one.text), words[self.answer(one)]) for one in self.questions))
