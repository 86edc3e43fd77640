"""Small charts in SVG. Each is a named image; the page must also give its figures as text."""

from collections.abc import Sequence

from markupsafe import Markup

from .templates import render

MOST_LABELS = 6

Point = tuple[str, float]


def bar_chart(name: str, points: Sequence[Point], *, most_labels: int = MOST_LABELS) -> Markup:
    """Upright bars. Sizes are percentages, so text keeps its size at any width."""
    top = max((value for _label, value in points), default=0)
    every = max(-(-len(points) // most_labels), 1)
    return render("components/charts/bars.html", name=name, points=points, top=top, every=every)
