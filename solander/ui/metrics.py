"""Metric types: each turns what is known of an item into a card, or declines."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from solander.registry import Registry
from solander.store.metrics import Measure

from .markup import is_web_address
from .scene import Scene


@dataclass(frozen=True)
class Card:
    label: str
    measure: Measure | None = None
    url: str = ""
    text: str = ""  # in place of a figure


@dataclass(frozen=True)
class MetricContext:
    scene: Scene
    name: str
    label: str

    @property
    def measure(self) -> Measure | None:
        return self.scene.metrics.get(self.name)


@dataclass(frozen=True)
class MetricType:
    label: str
    card: Callable[[MetricContext], Card | None]


metric_types: Registry[MetricType] = Registry("metric type")

MakeCard = TypeVar("MakeCard", bound=Callable[[MetricContext], Card | None])


def metric(name: str, label: str, *, replace: bool = False) -> Callable[[MakeCard], MakeCard]:
    def register(card: MakeCard) -> MakeCard:
        metric_types.add(name, MetricType(label, card), replace=replace)
        return card

    return register


def generic_card(context: MetricContext) -> Card | None:
    measure = context.measure
    if measure is None:
        return None
    return Card(context.label, measure, measure.url if is_web_address(measure.url) else "")


def metric_label(scene: Scene, name: str) -> str:
    return scene.labels.text(
        metric_types[name].label if name in metric_types else name, f"metric.{name}"
    )


def card_for(scene: Scene, name: str) -> Card | None:
    make = metric_types[name].card if name in metric_types else generic_card
    return make(MetricContext(scene, name, metric_label(scene, name)))
