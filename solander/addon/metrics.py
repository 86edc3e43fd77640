"""Metric types, and writing a figure."""

from solander.content.metrics import write_metric
from solander.site.metrics import badge_settings
from solander.store.metrics import Measure
from solander.ui.badges import Badge
from solander.ui.metrics import (
    Card,
    MetricContext,
    card_for,
    draw_card,
    example_card,
    generic_card,
    metric,
)

__all__ = [
    "Badge",
    "Card",
    "Measure",
    "MetricContext",
    "badge_settings",
    "card_for",
    "draw_card",
    "example_card",
    "generic_card",
    "metric",
    "write_metric",
]
