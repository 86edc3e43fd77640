"""METRICS: a card for each listed metric that the item has."""

from functools import cached_property

from solander.addon import N_, Box, Card, Option, box, card_for

COLUMNS = Option("maxColumn", 3, N_("The most cards in one row."), least=1, most=12)

# Listing a stored count also lists the link that stands in while there is none.
TWINS = {"view": "embedded-view", "download": "embedded-download"}


@box("METRICS", own_container=True, options=[COLUMNS], example={"maxColumn": 2})
class MetricsBox(Box):
    template = "components/boxes/metrics.html"

    @cached_property
    def cards(self) -> list[Card]:
        listed = self.spec.metrics
        names = dict.fromkeys(n for name in listed for n in (name, TWINS.get(name, name)))
        return [card for name in names if (card := card_for(self.scene, name))]

    def has_content(self) -> bool:
        return bool(self.cards)
