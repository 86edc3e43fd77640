"""Metric types."""

from solander.ui.metrics import Card, MetricContext, card_for, generic_card, metric

__all__ = ["Card", "MetricContext", "card_for", "generic_card", "metric"]
