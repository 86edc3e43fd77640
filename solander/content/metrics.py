"""Recording a metric."""

import math
from datetime import date

from solander.access import Viewer, require
from solander.access.functions import RECORD_METRICS
from solander.errors import NotFound, invalid
from solander.messages import _
from solander.store import items
from solander.store.database import writing
from solander.store.metrics import Measure, add_measure


def record_metric(viewer: Viewer, item: str, measure: Measure) -> None:
    require(viewer, RECORD_METRICS)
    if not math.isfinite(measure.count):
        raise invalid("count", _("“%(text)s” is not a number.", text=measure.count))
    try:
        date.fromisoformat(measure.acquired)
    except ValueError as error:
        message = _("“%(text)s” is not a date like 2024-05-31.", text=measure.acquired)
        raise invalid("date", message) from error
    with writing():
        if not items.outlines([item]):
            raise NotFound(_("There is no such item."))
        add_measure(item, measure)
