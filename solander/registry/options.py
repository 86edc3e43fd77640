"""A value that administrators choose: a site setting, or an option of a component."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from solander.messages import _

from .names import owners

OptionValue = bool | int | str | tuple[str, ...]

_YES = {"true", "yes", "y", "on", "1"}
_NO = {"false", "no", "n", "off", "0"}


def read_flag(text: str) -> bool:
    word = text.strip().lower()
    if word not in _YES | _NO:
        raise ValueError(_("“%(text)s” is neither yes nor no.", text=text))
    return word in _YES


@dataclass(frozen=True)
class Option:
    """Its type is that of its default."""

    name: str
    default: OptionValue
    help: str
    least: int = 0
    most: int = 1_000_000_000
    label: str = ""
    # What may be chosen, by value with its label; or a function that works that out from the site.
    choices: Mapping[str, str] | Callable[[Any], Mapping[str, str]] | None = None
    secret: bool = False  # of a setting: never shown, versioned or exported
    lines: int = 1  # of its input
    # Says what is wrong with a value, if anything. It is given the value and the site.
    check: Callable[[Any, Any], str] | None = None
    restart: bool = False  # of a setting: it is read once, so a change waits for a restart
    owner: str = field(
        default_factory=lambda: owners.current(), init=False, compare=False, repr=False
    )

    def offered(self, site: object) -> Mapping[str, str] | None:
        """None for free text, which is also what is left when the choices fail."""
        try:
            found = self.choices(site) if callable(self.choices) else self.choices
            return None if found is None else {str(k): str(v or "") for k, v in found.items()}
        except Exception as error:
            owners.note_fault(self.owner, f"Option({self.name!r}).choices", error)
            return None

    def problem_with(self, value: OptionValue, site: object) -> str:
        """Empty if there is none. A check that fails is passed over."""
        try:
            return str(self.check(value, site) or "") if self.check else ""
        except Exception as error:
            owners.note_fault(self.owner, f"Option({self.name!r}).check", error)
            return ""

    def value_in(self, given: Mapping[str, OptionValue]) -> Any:
        return self.read(given[self.name]) if self.name in given else self.default

    def read(self, given: object) -> OptionValue:
        """Takes typed text or a stored value. Raises ValueError with a message for users."""
        if isinstance(self.default, bool):
            return read_flag(str(given))
        if isinstance(self.default, int):
            return self._number(str(given).strip())
        if isinstance(self.default, tuple):
            parts = given if isinstance(given, list | tuple) else str(given).split(",")
            return tuple(text for part in parts if (text := str(part).strip()))
        return str(given).strip()

    def _number(self, text: str) -> int:
        if not text.isdecimal() or len(text) > 18 or not self.least <= int(text) <= self.most:
            message = _("“%(text)s” is not a whole number from %(least)d to %(most)d.")
            raise ValueError(message % {"text": text, "least": self.least, "most": self.most})
        return int(text)
