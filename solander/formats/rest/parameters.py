"""The parameters that every address takes. The messages are for programmers, and so in English."""

import re
from dataclasses import dataclass, field

from werkzeug.datastructures import MultiDict

from solander.errors import SolanderError
from solander.store.records import as_uuid

USUAL_SIZE = 20
LARGEST_SIZE = 100
LARGEST_LIST = 1000  # of what needs neither the index nor a read for each entry
DEEPEST_EMBED = 4
FULL, BRIEF = "full", "preventMetadataSecurity"
PROJECTIONS = ("default", "allLanguages", FULL, BRIEF)

_NUMBER = re.compile(r"\d{1,9}", re.ASCII)

Arguments = MultiDict[str, str]


class Refused(SolanderError):
    def __init__(self, message: str, status: int = 400) -> None:
        super().__init__(message)
        self.status = status


@dataclass(frozen=True)
class Paging:
    number: int = 0
    size: int = USUAL_SIZE
    sort: str = ""
    backwards: bool = False

    @property
    def start(self) -> int:
        return self.number * self.size

    def require_sort(self, *known: str) -> None:
        if self.sort and self.sort not in known:
            offer = f"Use one of: {', '.join(known)}." if known else "It has one order only."
            raise Refused(f"sort: this list cannot be sorted by “{self.sort}”. {offer}")


@dataclass
class Embeds:
    """The links to follow from one resource, and from theirs in turn."""

    named: dict[str, "Embeds"] = field(default_factory=dict)
    size: int = USUAL_SIZE  # of the list that leads here
    levels: int = 0  # so far down, all links are followed

    def below(self, name: str) -> "Embeds | None":
        own = self.named.get(name)
        if not self.levels:
            return own
        own = own or Embeds()
        return Embeds(own.named, own.size, self.levels - 1)


def paging_in(args: Arguments, largest: int = LARGEST_SIZE) -> Paging:
    sort, _comma, way = args.get("sort", "").partition(",")
    if way.lower() not in ("", "asc", "desc"):
        raise Refused("sort: after the comma, give asc or desc.")
    number = _number("page", args.get("page") or "0", 0)
    size = _number("size", args.get("size") or str(USUAL_SIZE), 1)
    return Paging(number, min(size, largest), sort, way.lower() == "desc")


def embeds_in(args: Arguments) -> Embeds:
    top = Embeds(levels=2 if FULL in projections_in(args) else 0)
    for path in listed_in(args, "embed"):
        if path.count("/") >= DEEPEST_EMBED:
            raise Refused(f"embed: “{path}” has more than {DEEPEST_EMBED} levels.")
        at = top
        for name in path.split("/"):
            at = at.named.setdefault(name, Embeds())
    for wish in listed_in(args, "embed.size"):
        path, _equals, size = wish.rpartition("=")
        at = top
        for name in path.split("/"):
            at = at.named.get(name) or Embeds()
        at.size = min(_number("embed.size", size, 1), LARGEST_SIZE)
    return top


def projections_in(args: Arguments) -> list[str]:
    names = listed_in(args, "projection")
    for name in names:
        if name not in PROJECTIONS:
            raise Refused(f"projection: “{name}” is not one of {', '.join(PROJECTIONS)}.")
    return names


def listed_in(args: Arguments, name: str) -> list[str]:
    """A parameter may be repeated, or have commas."""
    return [one for text in args.getlist(name) for part in text.split(",") if (one := part.strip())]


def uuid_in(args: Arguments, name: str) -> str:
    if uuid := as_uuid(args.get(name, "")):
        return uuid
    raise Refused(f"{name}: give a UUID.")


def _number(name: str, text: str, least: int) -> int:
    if not _NUMBER.fullmatch(text) or int(text) < least:
        raise Refused(f"{name}: give a whole number from {least} to 999999999.")
    return int(text)
