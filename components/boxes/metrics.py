"""METRICS: a card for each listed metric that the item has."""

from collections.abc import Iterator

from solander.addon import N_, Box, Card, Option, box, card_for

COLUMNS = Option(
    "maxColumn", 3, N_("The most cards in one row."), label=N_("Cards in a row"), least=1, most=12
)

# Listing a stored count also lists the link that stands in while there is none.
TWINS = {"view": "embedded-view", "download": "embedded-download"}


@box(
    "METRICS", label=N_("Metrics"), own_container=True, options=[COLUMNS], example={"maxColumn": 2}
)
class MetricsBox(Box):
    template = "components/boxes/metrics.html"

    def cards(self) -> list[Card]:
        return list(self._cards())

    def has_content(self) -> bool:
        # A count with a twin always has a card, which saves the item page a query.
        gate, item = self.scene.gate, self.scene.item
        twinned = (name for name in self.spec.metrics if name in TWINS)
        return any(gate.shows_metric(item, name) for name in twinned) or any(self._cards())

    def _cards(self) -> Iterator[Card]:
        names = (twin for name in self.spec.metrics for twin in (name, TWINS.get(name, name)))
        return filter(None, (card_for(self.scene, name) for name in dict.fromkeys(names)))
