"""NETWORKLAB: a person's co-authors, in a ring around them and in a table."""

import math
import unicodedata
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, combinations

from solander.addon import N_, Box, Coauthor, Network, Option, _, box, is_on, network_of, render

# The drawing is 320 units wide, so that its labels keep their size on a phone.
IN_RING = 12
RADII = (112, 128)
LABEL_LETTERS = 11

ALWAYS = Option(
    "always",
    False,
    N_("Shows it for everyone who has co-authors, whatever dspace.networklab.enabled says."),
    label=N_("For everyone"),
)
SIZE = Option(
    "size",
    25,
    N_("How many the table lists. The drawing has the first twelve of them."),
    label=N_("Co-authors"),
    least=1,
    most=100,
)


@dataclass(frozen=True)
class Spot:
    coauthor: Coauthor
    x: int
    y: int
    weight: float  # 1 for the closest

    @property
    def radius(self) -> int:
        return round(6 + 8 * self.weight)

    @property
    def label_place(self) -> tuple[int, int]:
        """On the outer side, clear of the lines."""
        x = max(-118, min(118, round(self.x * 1.25)))
        return x, self.y + self.radius + 15 if self.y > 0 else self.y - self.radius - 6


def ring(coauthors: list[Coauthor]) -> list[Spot]:
    step, most = math.tau / len(coauthors), len(coauthors[0].works)
    return [
        Spot(
            one,
            round(RADII[0] * math.sin(place * step)),
            round(-RADII[1] * math.cos(place * step)),
            len(one.works) / most,
        )
        for place, one in enumerate(coauthors)
    ]


def short(name: str) -> str:
    """The family name, cut to fit."""
    name = name.partition(",")[0]
    widths = accumulate(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in name)
    fitting = sum(width <= LABEL_LETTERS for width in widths)
    return name if fitting == len(name) else f"{name[: fitting - 1]}…"


@box("NETWORKLAB", label=N_("Co-authors"), options=[ALWAYS, SIZE], example={"always": True})
class NetworkBox(Box):
    @cached_property
    def network(self) -> Network:
        return network_of(self.scene)

    def has_content(self) -> bool:
        if is_on(self.item, "dspace.networklab.enabled"):
            return True
        return self.option("always") and bool(self.network.coauthors)

    def draw(self) -> str:
        listed = self.network.coauthors[: self.option("size")]
        spots = ring(listed[:IN_RING]) if listed else []
        return render(
            "components/boxes/network.html",
            box=self,
            listed=listed,
            spots=spots,
            ties=[(a, b) for a, b in combinations(spots, 2) if a.coauthor.works & b.coauthor.works],
            short=short,
            name_of=lambda one: one.person.title or _("Untitled"),
        )
