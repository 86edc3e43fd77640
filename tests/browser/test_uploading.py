import re
from random import Random
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from solander.site.deposit.types import Process
from solander.store import deposits
from tests.support.browser import Visitor
from tests.support.processes import server
from tests.support.repo import PASSWORD
from tests.support.reviewing import draft
from tests.support.uploading import stored_files

MB = 1_000_000
CONTENT = Random(2).randbytes(4 * MB + 123)
CHUNKS = re.compile(r"/uploads/\w+/\d+$")


@pytest.fixture
def uuid(repo):
    limits = {"uploads.max_megabytes": 1, "uploads.max_file_megabytes": 5}  # so chunks are 1 MB
    repo.publish("settings", "site", {**limits, "embargo.enabled": True})
    repo.publish("process", "standard", Process(steps=("upload", "access", "verify", "complete")))
    return draft(repo)


@pytest.fixture
def thesis(tmp_path):
    (path := tmp_path / "thesis.bin").write_bytes(CONTENT)
    return path


@pytest.fixture
def arrive(browser, uuid):
    visitors = []

    def arrive(running, **options):
        visitors.append(visitor := Visitor(browser, running.url, **options))
        visitor.sign_in("ada@example.org")
        visitor.open(f"/deposit/{uuid}")
        return visitor

    yield arrive
    for visitor in visitors:
        visitor.page.context.close()
    errors = [error for visitor in visitors for error in visitor.errors]
    assert [error for error in errors if "Failed to load resource" not in error] == []


class Line:
    """The connection, which drops every chunk from the offset `breaks_at` on."""

    def __init__(self, page, breaks_at):
        self.breaks_at, self.passed = breaks_at, []
        page.route(CHUNKS, self.carry)

    def carry(self, route):
        offset = int(route.request.url.rpartition("/")[2])
        if offset >= self.breaks_at:
            return route.abort("connectionreset")
        self.passed.append(offset // MB)
        return route.continue_()


def test_an_upload_survives_a_lost_connection_a_reload_and_a_restart(repo, uuid, thesis, arrive):
    with server(repo.path) as first:
        visitor = arrive(first)
        page, state = visitor.page, visitor.page.locator(".transfer-state")
        line = Line(page, breaks_at=2 * MB)
        page.get_by_label("Add files").set_input_files(thesis)
        expect(state).to_contain_text("cannot be reached")
        expect(page.locator("[data-news]")).to_contain_text(re.compile(r"thesis.bin: \d+%"))
        page.get_by_role("button", name="Next").click()
        expect(page.locator("#upload-errors")).to_contain_text("still being uploaded")
        assert visitor.flaws() == []

        page.on("dialog", lambda dialog: dialog.accept())
        page.reload()
        expect(state).to_contain_text("Interrupted at 2 MB of 4 MB")
        line.breaks_at = 3 * MB
        page.get_by_label("Add files").set_input_files(thesis)
        expect(state).to_contain_text("cannot be reached")
        first.kill()
    with server(repo.path, "--port", str(urlsplit(first.url).port), "--workers", "2"):
        line.breaks_at = len(CONTENT)
        expect(page.locator("[data-news]")).to_contain_text("uploaded and checked", timeout=30_000)
        expect(page.locator(".transfer")).to_have_count(0)
        expect(page.get_by_role("link", name="thesis.bin")).to_be_visible()
        page.context.close()
    assert line.passed == [0, 1, 2, 3, 4]
    assert stored_files(uuid) == [("thesis.bin", CONTENT)]


def test_pausing_and_an_expired_session(repo, uuid, thesis, arrive):
    with server(repo.path) as running:
        page = arrive(running).page
        line, state = Line(page, breaks_at=MB), page.locator(".transfer-state")
        page.get_by_label("Add files").set_input_files(thesis)
        expect(state).to_contain_text("cannot be reached")
        page.get_by_role("button", name="Pause").press("Enter")
        expect(state).to_contain_text("Paused at")
        page.context.clear_cookies()
        line.breaks_at = len(CONTENT)
        page.keyboard.press("Enter")
        expect(state).to_contain_text("You have been signed out")
        with page.expect_popup() as opened:
            page.locator(".transfer").get_by_role("link", name="Sign in").click()
        opened.value.get_by_label("Email address").fill("ada@example.org")
        opened.value.get_by_label("Password").fill(PASSWORD)
        with opened.value.expect_navigation():
            opened.value.keyboard.press("Enter")
        page.get_by_role("button", name="Resume").press("Enter")
        expect(page.locator("#file-1")).to_be_focused()
    assert stored_files(uuid) == [("thesis.bin", CONTENT)]


def test_dropping_and_arranging_on_a_phone_without_https(repo, uuid, arrive):
    with server(repo.path) as running:
        visitor = arrive(running, width=320)
        page, names = visitor.page, visitor.page.locator(".deposit-files legend a")
        page.evaluate("Object.defineProperty(crypto, 'subtle', {value: undefined})")
        dropped = page.evaluate_handle("""() => {
          const data = new DataTransfer(), big = new Uint8Array(5000001);
          for (const [name, content] of [["a", "1"], ["big", big], ["<b>", "2"], ["c", "3"]])
            data.items.add(new File([content], name));
          return data;
        }""")
        page.locator(".dropzone").dispatch_event("drop", {"dataTransfer": dropped})
        expect(names).to_have_text(["a", "<b>", "c"])
        expect(page.locator(".transfer-state")).to_have_text("It is larger than the limit of 5 MB.")
        assert visitor.flaws() == []

        page.locator("#file-3-description").fill("Appendix")
        page.get_by_role("button", name="Move c up").press("Enter")
        expect(names).to_have_text(["a", "c", "<b>"])
        page.keyboard.press("Enter")
        expect(page.get_by_role("button", name="Move c down")).to_be_focused()
        page.on("dialog", lambda dialog: dialog.accept())
        page.get_by_role("button", name="Remove a", exact=True).press("Enter")
        expect(page.locator("[data-news]")).to_contain_text("a was removed.")
        expect(page.get_by_label("Add files")).to_be_focused()
        page.locator("#file-2").get_by_label("Primary file").check()
        assert visitor.loads == []

        page.get_by_role("button", name="Next").click()
        page.get_by_label("Restricted").check()
        page.locator("#file-3 .file-access summary").click()
        assert visitor.flaws() == []
    work = deposits.load(uuid).work
    assert stored_files(uuid) == [("c", b"3"), ("<b>", b"2")]
    assert (work.record.files[0].first("dc.description"), work.notes["primary"]) == (
        "Appendix",
        "2",
    )


def test_without_javascript_far_too_much_gets_a_page(repo, uuid, arrive, tmp_path):
    with (huge := tmp_path / "huge").open("wb") as sparse:
        sparse.truncate(120 * MB)
    (small := tmp_path / "small").write_text("notes")
    with server(repo.path) as running:
        page = arrive(running, javascript=False).page
        expect(page.get_by_text("Up to 1 MB at a time.")).to_be_visible()
        for path in (small, huge):
            page.get_by_label("Add files").set_input_files(path)
            with page.expect_navigation():
                page.get_by_role("button", name="Upload", exact=True).click()
        expect(page.locator("h1")).to_have_text("Too large")
    assert stored_files(uuid) == [("small", b"notes")]
