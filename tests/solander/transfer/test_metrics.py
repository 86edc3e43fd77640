import json
import random
import re

import pytest

from solander.content.metrics import record_metric
from solander.errors import Forbidden
from solander.store.metrics import Measure, measures
from tests.support.layouts import box, layout
from tests.support.processes import command
from tests.support.repo import ROOT
from tests.support.usage import ago

HEADER = "item,metric,count,date\n"


@pytest.mark.parametrize("seed", range(4))
def test_change_is_worked_out_from_history_in_any_order(repo, seed):
    uuid = repo.add()
    figures = {0: 50, 3: 49, 7: 45, 9: 44, 31: 30, 36: 20, 200: 1}
    rows = [f"{uuid},cited,{count},{ago(days)}\n" for days, count in figures.items()]
    random.Random(seed).shuffle(rows)
    assert repo.load(HEADER + "".join(rows[:3]), HEADER + "".join(rows[3:])).counts == {
        "metrics": 7
    }
    assert measures(uuid) == [Measure("cited", 50, ago(0), week=5, month=20)]
    history = measures(uuid, history=True)
    assert [one.count for one in history] == list(figures.values())
    assert (history[-2].week, history[-2].month) == (None, None)  # 164 days are no month
    repo.load(f"{HEADER}{uuid},cited,52,{ago(7)}")
    assert measures(uuid)[0].week == -2


def test_the_peers_headings_a_handle_and_an_item_of_the_same_import(repo):
    item = {"handle": "1/2", "metadata": {"dc.title": [{"value": "New"}]}}
    table = (
        "\ufeffsep=;\r\nCitations, May\r\n"
        "resource_id;metricType;metricCount;acquisitionDate;deltaPeriod1;remark\r\n\r\n"
        "1/2;h;2.5;2024-05-31 10:00:00;1;x\r\n"
    )
    outcome = repo.load(table, json.dumps(item), collection="Articles")
    assert "remark" in str(outcome.report.warnings)
    [uuid] = repo.client().found("New")
    assert measures(uuid) == [Measure("h", 2.5, "2024-05-31", week=1)]


@pytest.mark.parametrize(
    ("row", "place", "cause"),
    [
        ("9/9,m,1,", ", item", "no item “9/9”"),
        ("{},,1,", ", metric", "empty"),
        ("{},=x,1,", ", metric", "not the name"),
        ("{},m", ", count", "empty"),
        ('{},m,"1,234",', ", count", "not a number"),
        ("{},m,nan,", ", count", "not a number"),
        ("{},m,1e999,", ", count", "not a number"),
        ("{},m,1,31/05/2024", ", date", "not a date"),
        ("{},m,1,2999-01-01", ", date", "future"),
        ("{},m,1,234,2024-01-01", "", "more cells"),
        ("{},good,2,", "", "row 2 gives another figure"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_imported(repo, row, place, cause):
    uuid = repo.add()
    [fault] = repo.load(f"{HEADER}{uuid},good,1,\n{row.format(uuid)}\n").report.errors
    assert fault.where == f"in row 3{place}"
    assert cause in fault.message
    assert measures(uuid) == []


def test_a_missing_or_doubled_column_is_named(repo):
    assert "“item”" in repo.load("metric,count\nm,1").report.errors[0].message
    assert "More than one" in repo.load("id,handle,metric,count\n").report.errors[0].message


def test_history_survives_the_way_out_and_in(repo):
    rng, one, two = random.Random(1), repo.add(), repo.add()
    for days in rng.sample(range(90), 30):
        count = rng.choice((rng.randint(-5, 10**9), rng.random()))
        url = rng.choice(("", 'https://example.org/?a=1,"2"', "=cmd"))
        record_metric(repo.viewer("admin"), one, Measure(rng.choice("aé"), count, ago(days), url))
    exported = repo.client("admin").get(f"/items/{one}/statistics/metrics.csv").html
    assert repo.load(exported.replace(one, two)).ok
    assert measures(two, history=True) == measures(one, history=True)


def test_only_administrators_record_figures(repo):
    with pytest.raises(Forbidden):
        record_metric(repo.viewer("reader"), repo.add(), Measure("m", 1, ago(0)))


def test_commands_know_the_settings(repo):
    for key in ("metrics.signed_in_only", "metrics.plumx.enabled"):
        assert command(repo.path, "config", "set", key, "true").returncode == 0


def test_the_manuals_add_on(repo):
    from solander.ui.metrics import metric_types

    source = re.search(r"```python\n(.*?)```", (ROOT / "docs/metrics.md").read_text(), re.S)[1]
    exec(source, addon := {})
    try:
        repo.lay_out(layout(box("m", type="METRICS", metrics=("loans",))))
        uuid = repo.add()
        addon["record_loans"](repo.seen(uuid).handle, 9)
        assert repo.client().get(f"/items/{uuid}").text(".metric").startswith("Loans 9")
    finally:
        metric_types.remove("loans")


def test_a_table_of_items_is_never_taken_for_metrics(repo):
    outcome = repo.load("id,dc.title,dc.subject\n+,metric,count\n", collection="Articles")
    assert outcome.counts["created"] == 1
