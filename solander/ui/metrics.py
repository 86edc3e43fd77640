"""Metric types: each turns what is known of an item into a card, or declines."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

from markupsafe import Markup

from solander.messages import _
from solander.registry import Registry
from solander.store.metrics import Measure
from solander.store.usage import today

from .badges import Badge, is_enabled, origins_of, script_of
from .markup import is_web_address
from .scene import Scene
from .templates import render

EXAMPLE = 128


@dataclass(frozen=True)
class Card:
    label: str
    measure: Measure | None = None
    url: str = ""
    text: str = ""  # in place of a figure
    badge: Badge | None = None  # drawn over the text, if its script loads
    script: str = ""  # of the badge; `card_for` takes it from the settings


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
    example: float | str = EXAMPLE  # a figure, or the text in place of one


metric_types: Registry[MetricType] = Registry("metric type")

MakeCard = TypeVar("MakeCard", bound=Callable[[MetricContext], Card | None])


def metric(
    name: str, label: str, *, example: float | str = EXAMPLE, replace: bool = False
) -> Callable[[MakeCard], MakeCard]:
    def register(card: MakeCard) -> MakeCard:
        metric_types.add(name, MetricType(label, card, example), replace=replace)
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
    if not scene.gate.shows_metric(scene.item, name):
        return None
    make = metric_types[name].card if name in metric_types else generic_card
    card = make(MetricContext(scene, name, metric_label(scene, name)))
    if card is None or card.badge is None:
        return card
    return (
        replace(card, script=script_of(scene.site, name)) if is_enabled(scene.site, name) else None
    )


def example_card(scene: Scene, name: str) -> Card:
    """With invented figures. It reads nothing of the item, and loads no script."""
    label = metric_label(scene, name)
    example = metric_types[name].example if name in metric_types else EXAMPLE
    if isinstance(example, str):
        return Card(label, text=_(example))
    day = today().isoformat()
    return Card(label, Measure(name, example, day, week=example // 40, month=example // 10))


def draw_card(card: Card) -> Markup:
    """One card on its own."""
    return render("components/metrics/single.html", card=card)


def listed_metrics(scene: Scene) -> list[str]:
    """Those that a box of this page names, in whichever tab."""
    return [name for box in scene.item.layout.boxes.values() for name in box.metrics]


def badge_origins(scene: Scene) -> list[str]:
    """Of all tabs: the policy comes with the page, and htmx may bring a badge in later."""
    site = scene.site
    if "badges" not in site.memo:
        site.memo["badges"] = {name for name in metric_types if is_enabled(site, name)}
    if not site.memo["badges"]:
        return []
    names = (name for name in listed_metrics(scene) if name in site.memo["badges"])
    drawn = (name for name in names if (card := card_for(scene, name)) and card.script)
    return [origin for name in drawn for origin in origins_of(site, name)]
