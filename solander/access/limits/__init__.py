"""Keeps costly requests from crowding out all others. See docs/crawlers.md."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from solander.messages import N_
from solander.site.settings import setting

View = TypeVar("View", bound=Callable[..., object])

ENABLED = "limits.enabled"
PER_MINUTE = setting(
    "limits.per_minute",
    120,
    N_("How many searches and other costly requests one client may make in a minute."),
    least=1,
).name
AT_ONCE = setting(
    "limits.at_once",
    0,
    N_("How many costly requests run at once. With 0, one for each process, and at least two."),
    most=256,
).name
TIME_SHARE = setting(
    "limits.time_share",
    10,
    N_("The percentage of the server's time that costly requests get while others need it."),
    least=1,
    most=100,
).name
WAIT = setting(
    "limits.wait_seconds",
    5,
    N_("How long a costly request waits for its turn before it is refused."),
    most=20,
).name


@dataclass(frozen=True)
class Cost:
    weight: float = 1  # how many requests it counts as, against a client's rate
    when: Callable[[], bool] | None = None  # for a route that is costly only with some arguments
    optional: bool = False  # the page works without it, so it gives way to the others


def costly(weight: float = 1, *, when: Callable[[], bool] | None = None) -> Callable[[View], View]:
    """Puts a view under the limits: `@costly()`, below the decorator of its route."""
    if not isinstance(weight, int | float) or weight <= 0:
        raise TypeError(f"costly needs a weight above 0, not {weight!r}. Write @costly().")

    def mark(view: View) -> View:
        vars(view)["cost"] = Cost(weight, when)
        return view

    return mark
