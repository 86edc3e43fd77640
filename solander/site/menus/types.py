"""A menu as it is stored. Its name is `side`, or `side@<uuid>` for a place's own."""

import re
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase

from solander.messages import N_, _

from ..deposit.types import Part, Text
from ..kinds import Key

MENUS = {
    "side": N_("Side menu"),
    "top": N_("Top menu"),
    "user": N_("User menu"),
    "footer": N_("Footer menu"),
}
PLACE_MENUS = ("side", "top", "footer")  # the user menu is the site's alone

# What the site fills in itself. These sections stand at the top level of the site's side menu.
SECTIONS = {
    "page": N_("This item, collection or community"),
    "places": N_("Sections of communities and collections"),
    "admin": N_("Administer"),
}
BUILT_IN = SECTIONS | {"kinds": N_("The main kinds of item")}

DEEPEST = 3
MOST_ENTRIES = 200

_ADDRESS = re.compile(r"(/(?!/)|(?i:https?)://(?![/?#]|$)|(?i:mailto):(?!$))[^\s\x00-\x1f\x7f\\]*")

Spot = tuple[int, ...]  # an entry's position at each level


class Entry(Part, frozen=True):
    """A link, or a section that holds other entries."""

    label: Text = ""
    url: str = ""
    icon: str = ""
    built_in: str = ""
    hidden: bool = False
    function: str = ""  # that the viewer must hold
    paths: tuple[str, ...] = ()  # patterns for the pages that show it
    condition: str = ""
    entries: tuple["Entry", ...] = ()

    @property
    def name(self) -> str:
        """For messages about it."""
        texts = self.label if isinstance(self.label, dict) else {"": self.label}
        label = texts.get("") or next(filter(None, texts.values()), "")
        return label or (_(BUILT_IN[self.built_in]) if self.built_in in BUILT_IN else self.url)


Entries = tuple[Entry, ...]


class MenuSpec(Part, frozen=True):
    entries: Entries = ()


def walk(entries: Entries, above: Spot = ()) -> Iterator[tuple[Spot, Entry]]:
    for index, entry in enumerate(entries):
        yield (*above, index), entry
        yield from walk(entry.entries, (*above, index))


def key_in(kind: str, name: str, place: str = "") -> Key:
    return Key(kind, f"{name}@{place}" if place else name)


def place_in(name: str) -> str:
    return name.partition("@")[2]


def is_address(url: str) -> bool:
    """A path of this site, a web address or a mail address: never one that runs a script."""
    return _ADDRESS.fullmatch(url) is not None


def path_matches(patterns: Sequence[str], path: str) -> bool:
    """One pattern must fit, and none of those that begin with `!`."""
    wanted = [one for one in patterns if not one.startswith("!")]
    if any(fnmatchcase(path, one[1:]) for one in patterns if one.startswith("!")):
        return False
    return not wanted or any(fnmatchcase(path, one) for one in wanted)
