from solander.access.system import SYSTEM
from solander.content.metrics import record_metric
from solander.store.metrics import Measure
from tests.support.layouts import box, layout


def test_metric_cards_stand_in_list_order_and_rows_and_show_the_newest(repo):
    listed = ("wosCitation", "missing", "custom", "view", "download")
    repo.lay_out(
        layout(box("m", type="METRICS", label="No panel", metrics=listed, options={"maxColumn": 3}))
    )
    uuid = repo.add()
    for name, count, day in (
        ("view", 1200, "02"),
        ("view", 5, "01"),
        ("custom", 1.5, "01"),
        ("wosCitation", 7, "01"),
    ):
        record_metric(SYSTEM, uuid, Measure(name, count, f"2026-01-{day}", url="javascript:x"))
    page = repo.client().fragment(f"/items/{uuid}/boxes/m")
    assert page.texts(".metric-label") == [
        "Citations in Web of Science",
        "custom",
        "Views",
        "Downloads",
    ]
    assert page.texts(".metric-count") == ["7", "1.5", "1,200"]
    assert [len(row) for row in page.all(".metrics")] == [3, 1]
    assert set(page.attributes("href", "a")) == {f"/items/{uuid}/statistics"}
    assert "No panel" not in page.text()
    assert len(repo.client().get(f"/items/{uuid}/statistics").all("tbody tr")) == 4
