"""Invented views and downloads."""

import math
import random
from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from solander.store import items
from solander.store.database import writing
from solander.store.usage import DOWNLOAD, VIEW, Tally, add_usage, today

CHUNK = 500


def invent_usage(uuids: Sequence[str], *, days: int = 365, active_days: int = 200) -> None:
    """Each item is used on `active_days` of the last `days`. Only a work's files are downloaded."""
    calendar = [today() - timedelta(back) for back in range(days)]
    demand = [(day.isoformat(), _demand(day)) for day in calendar]
    for start in range(0, len(uuids), CHUNK):
        with writing():
            for item in items.load_many(uuids[start : start + CHUNK]):
                rng = random.Random(item.uuid)
                used = sorted(rng.sample(demand, min(active_days, days)))
                has_files = bool(item.record.files) and "dc.date.issued" in item.record.metadata
                add_usage(_tallies(rng, item.uuid, used, has_files))


def _demand(day: date) -> float:
    """Higher in spring and autumn, and lower at weekends."""
    season = 1 + 0.35 * math.cos((day.timetuple().tm_yday - 115) * 4 * math.pi / 365)
    return season * (0.5 if day.weekday() > 4 else 1)


def _tallies(
    rng: random.Random, uuid: str, days: list[tuple[str, float]], has_files: bool
) -> Iterator[Tally]:
    appeal = min(4 * rng.paretovariate(1.5), 50)
    for day, demand in days:
        views = 1 + int(appeal * demand * rng.uniform(0.3, 1.7))
        yield uuid, VIEW, day, views
        if has_files and (downloads := round(views * rng.uniform(0.1, 0.6))):
            yield uuid, DOWNLOAD, day, downloads
