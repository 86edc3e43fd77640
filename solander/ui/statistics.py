"""The spans of time that a statistics page offers, and usage laid out over one."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta

from babel.dates import format_date, format_skeleton
from markupsafe import Markup

from solander.access.usage import Series
from solander.messages import N_, _
from solander.store.usage import DOWNLOAD, VIEW, today

from .charts import bar_chart
from .language import current_language

LABELS = {VIEW: N_("Views"), DOWNLOAD: N_("Downloads")}
DAY, MONTH, YEAR = 10, 7, 4  # how much of an ISO date names one


@dataclass(frozen=True)
class Span:
    label: str
    unit: str
    width: int

    def periods(self, first: str = "") -> list[str]:
        """Up to today. `first` is the earliest with a figure, where years begin."""
        now = today()
        if self.width == DAY:
            return [(now - timedelta(back)).isoformat() for back in reversed(range(30))]
        if self.width == MONTH:
            last = now.year * 12 + now.month - 1
            return [f"{n // 12}-{n % 12 + 1:02}" for n in range(last - 11, last + 1)]
        return [str(year) for year in range(int(first or now.year), now.year + 1)]

    @property
    def since(self) -> str:
        return "" if self.width == YEAR else self.periods()[0]


SPANS = {
    "days": Span(N_("30 days"), N_("Day"), DAY),
    "months": Span(N_("12 months"), N_("Month"), MONTH),
    "years": Span(N_("All years"), N_("Year"), YEAR),
}


class Timeline:
    def __init__(self, span: Span, series: Series) -> None:
        self.span, self.series = span, series
        self.periods = span.periods(min((p for one in series.values() for p in one), default=""))
        self.labels = {kind: _(LABELS[kind]) for kind in series}
        self.totals = {kind: sum(one[p] for p in self.periods) for kind, one in series.items()}

    def rows(self) -> list[tuple[str, list[int]]]:
        return [(period, [one[period] for one in self.series.values()]) for period in self.periods]

    def chart(self, kind: str) -> Markup:
        name = _("%(metric)s: %(span)s", metric=self.labels[kind], span=_(self.span.label))
        points = [(_short(period), self.series[kind][period]) for period in self.periods]
        return bar_chart(name, points, most_labels=4)


def _short(period: str) -> str:
    code = current_language().code
    if len(period) == DAY:
        return format_skeleton("MMMd", datetime.fromisoformat(period), locale=code)
    if len(period) == MONTH:
        return format_date(date.fromisoformat(f"{period}-01"), "LLL", locale=code)
    return period
