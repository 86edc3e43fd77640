"""Metrics from a table. They are written last, so their items may come in the same import."""

from dataclasses import dataclass, field

from solander.access import Viewer
from solander.content.metrics import record_metric
from solander.errors import Invalid, NotFound, Report
from solander.formats.metrics_csv import is_metrics_table, read_metrics, report_at
from solander.messages import _
from solander.store.metrics import Measure

from ..sources import Reading, reader


@dataclass
class MetricsStep:
    rows: list[tuple[str, str, Measure]] = field(default_factory=list)

    def __call__(self, viewer: Viewer, report: Report) -> dict[str, int]:
        seen: dict[tuple[str, str, str], tuple[str, Measure]] = {}
        for where, item, measure in self.rows:
            first, same = seen.setdefault((item, measure.type, measure.acquired), (where, measure))
            if same != measure:
                message = _("%(place)s gives another figure for the same day.", place=first)
                report.error(where, message)
            try:
                record_metric(viewer, item, measure)
            except NotFound as error:
                report.error(f"{where}, item", str(error))
            except Invalid as error:
                report_at(where, error, report)
        return {"metrics": len(seen)}


@reader(60)
def metrics_csv(reading: Reading) -> bool:
    if not is_metrics_table(reading.start):
        return False
    steps = reading.contents.last_steps
    step = next((one for one in steps if isinstance(one, MetricsStep)), None)
    if step is None:  # one for all the files, so that their counts add up
        steps.append(step := MetricsStep())
    step.rows += read_metrics(reading.text, reading.source.name, reading.report)
    return True
