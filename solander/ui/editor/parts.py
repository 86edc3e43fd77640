"""What every part of an edit form has: a key, an error, and perhaps a rival version."""

from werkzeug.datastructures import MultiDict

Posted = MultiDict[str, str]

THEIRS = "theirs"


class Part:
    def __init__(self, key: str) -> None:
        self.key = key
        self.error = ""
        self.rival: list[str] | None = None  # what someone else saved, once that is known
        self.keep = ""  # THEIRS, or the number of the revision that the editor chose to overrule

    def read_choice(self, posted: Posted) -> bool:
        """True if the form that was sent already showed a rival."""
        self.keep = posted.get(f"{self.key}-keep", "")
        return f"{self.key}-rival" in posted

    @property
    def yielded(self) -> bool:
        return self.keep == THEIRS


def number(text: str | None) -> int | None:
    return int(text) if text and text.isdecimal() and len(text) < 10 else None
