import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from solander.access.system import SYSTEM
from solander.content.configuration import change_setting
from tests.support.layouts import box, layout, tab

STAND_IN = b"""window._altmetric_embed_init = () => {
  for (const badge of document.querySelectorAll(".altmetric-embed"))
    badge.innerHTML = `<b style="color: green">Badge of ${badge.dataset.doi}</b>`;
};"""


class Provider(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked += 1
        self.send_response(503 if self.server.asked <= self.server.failures else 200)
        self.send_header("Content-Type", "text/javascript")
        self.send_header("Cache-Control", "no-store")
        self.end_headers()
        self.wfile.write(STAND_IN)

    def log_message(self, *_arguments):
        pass


@pytest.fixture
def provider(demo):
    with ThreadingHTTPServer(("127.0.0.1", 0), Provider) as running:
        threading.Thread(target=running.serve_forever, args=[0.05], daemon=True).start()
        running.asked = 0
        script = f"http://127.0.0.1:{running.server_port}/embed.js"
        for part, value in {"script": script, "hosts": "", "enabled": "true"}.items():
            change_setting(SYSTEM, f"metrics.altmetric.{part}", value)
        boxes = box("b", "dc.title"), box("m", type="METRICS", metrics=("altmetric",))
        demo.lay_out(layout(*boxes, tab("main", "b"), tab("more", "m", priority=1)))
        yield running
        running.shutdown()


@pytest.mark.parametrize(("failures", "asked"), [(0, 1), (2, 3), (9, 3)])
def test_a_script_loads_once_on_first_need_or_leaves_a_link(demo, visit, provider, failures, asked):
    provider.failures = failures
    visitor = visit(refusals=[503])
    page = visitor.open(f"/items/{demo.add({'dc.identifier.doi': '10.5555/x'})}")
    page.evaluate(
        "() => { const wait = setTimeout; window.waits = [];"
        " window.setTimeout = (then, ms) => (waits.push(ms), wait(then, ms)); }"
    )
    assert provider.asked == 0
    for _round in range(2):
        page.locator("[data-tab=more]").click()
        if failures < 3:
            expect(page.get_by_text("Badge of 10.5555/x")).to_be_visible()
            expect(page.get_by_text("Look it up")).to_be_hidden()
        else:
            page.wait_for_timeout(1700)  # long enough for a fourth try
            expect(page.get_by_text("Look it up")).to_be_visible()
            link = page.get_by_role("link", name="Altmetric")
            assert link.get_attribute("href").endswith("doi=10.5555%2Fx")
        page.locator("[data-tab=main]").click()
        expect(visitor.box("b")).to_be_visible()
    assert (provider.asked, visitor.loads) == (asked, [])
    assert page.evaluate("waits").count(500) == asked - 1


def test_statistics_pages_are_accessible_on_a_phone(visit):
    visitor = visit(width=320)
    for path in ("/statistics?by=days", "/items/{marsh-0}/statistics"):
        visitor.open(path).get_by_text("The figures as a table").click()
        assert visitor.flaws() == []
