"""Recording a metric."""

import math
import re
from datetime import date, timedelta

from msgspec.structs import replace

from solander.access import Viewer, require
from solander.access.functions import RECORD_METRICS
from solander.errors import NotFound, invalid
from solander.messages import _
from solander.store import identifiers, items
from solander.store.database import writing
from solander.store.metrics import Measure, add_measure
from solander.store.usage import today

_NAME = re.compile(r"\w[\w .:-]{0,99}")


def record_metric(viewer: Viewer, item: str, measure: Measure) -> None:
    require(viewer, RECORD_METRICS)
    _record(item, measure)


def write_metric(
    item: str, name: str, count: float, *, day: date | None = None, url: str = ""
) -> None:
    """For add-ons, on their own authority. `item` is a UUID or a handle."""
    _record(item, Measure(name, count, (day or today()).isoformat()[:10], url))


def _record(item: str, measure: Measure) -> None:
    if not _NAME.fullmatch(measure.type):
        raise invalid("metric", _("“%(text)s” is not the name of a metric.", text=measure.type))
    for part in ("count", "week", "month"):
        if not math.isfinite(number := getattr(measure, part) or 0):
            raise invalid(part, _("“%(text)s” is not a number.", text=number))
    measure = replace(measure, acquired=_day(measure.acquired))
    with writing():
        uuid = identifiers.resolve(item) or item.lower()
        if not items.outlines([uuid]):
            raise NotFound(_("There is no item “%(name)s”.", name=item))
        add_measure(uuid, measure)


def _day(text: str) -> str:
    try:
        day = date.fromisoformat(text)
    except ValueError as error:
        raise invalid("date", _("“%(text)s” is not a date like 2024-05-31.", text=text)) from error
    # A mistyped year would stay the newest figure. One day allows for time zones.
    if day > today() + timedelta(1):
        raise invalid("date", _("%(date)s is in the future.", date=text))
    return day.isoformat()
