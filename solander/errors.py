"""Errors that users are meant to read, and a report that collects many of them."""

import re
from dataclasses import dataclass, field

from solander.messages import _

_NUMBER = re.compile(r"\d+")


def _padded(number: re.Match[str]) -> str:
    return number[0].zfill(12)


@dataclass(frozen=True, slots=True)
class Fault:
    where: str
    message: str

    def __str__(self) -> str:
        return f"{self.where}: {self.message}" if self.where else self.message


class SolanderError(Exception):
    """Its text is shown as it is, without a traceback."""


class NotFound(SolanderError):
    """It does not exist, or the viewer may not know that it does."""


class Forbidden(SolanderError):
    def __init__(self, message: str = "") -> None:
        super().__init__(message or _("Your account may not do this."))


class Conflict(SolanderError):
    """Someone else changed the same thing first."""


class Invalid(SolanderError):
    def __init__(self, *faults: Fault) -> None:
        super().__init__("\n".join(map(str, faults)))
        self.faults = faults


def invalid(where: str, message: str) -> Invalid:
    return Invalid(Fault(where, message))


@dataclass
class Report:
    """Everything found wrong with some input, so that it can be mended in one go."""

    strict: bool = False
    warnings: list[Fault] = field(default_factory=list)
    errors: list[Fault] = field(default_factory=list)

    def warn(self, where: str, message: str) -> None:
        self.warnings.append(Fault(where, message))

    def error(self, where: str, message: str) -> None:
        self.errors.append(Fault(where, message))

    def tolerate(self, where: str, message: str, remedy: str) -> None:
        """A fault that we can work around, as `remedy` says, unless the report is strict."""
        if self.strict:
            self.error(where, message)
        else:
            self.warn(where, f"{message} {remedy}")

    def tidy(self) -> None:
        """Each fault once, and in the order of their places: row 9 before row 10."""
        for faults in (self.errors, self.warnings):
            faults[:] = sorted(
                dict.fromkeys(faults), key=lambda fault: _NUMBER.sub(_padded, fault.where)
            )

    def raise_errors(self) -> None:
        if self.errors:
            raise Invalid(*self.errors)
