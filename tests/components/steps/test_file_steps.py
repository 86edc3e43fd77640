import errno
import tempfile

import pytest
from werkzeug import formparser

from solander.site.deposit.types import StepSpec
from solander.store.records import Policy
from tests.support.deposit import Walk, depositor, publish_process
from tests.support.reviewing import change
from tests.support.uploading import Sender


def begin(repo, names="", settings=None, **options):
    repo.publish("settings", "site", settings or {})
    upload = StepSpec("upload", "Upload", options=options)
    publish_process(repo, upload=upload, access=None, verify=None, complete=None)
    walk = Walk(depositor(repo), repo.collection)
    change(repo, "student", walk.uuid, {"dc.title": "Tides"})
    for name in names:
        walk.send(do="upload", files={"files": (name, name.encode())})
    return walk


def files(walk):
    return walk.deposit.work.record.files


def names(walk):
    return "".join(file.name for file in files(walk))


def marks(walk):
    return walk.page.attributes("data-mark")


def test_a_file_is_required_unless_the_option_says_not(repo):
    walk = begin(repo)
    walk.send()
    assert (walk.at, walk.problems) == ("upload/1", ["Add at least one file."])
    walk = begin(repo, required=False)
    assert "No files." in walk.until("verify").text("main")


def test_files_are_described_ordered_and_published_with_the_primary_first(repo):
    walk = begin(repo, "abca")
    a, _b, c = marks(walk)
    twice = walk.data({"file-2-description": " <b>Raw</b>\ndata ", "primary": marks(walk)[1]})
    for _click in range(2):
        walk.page = walk.client.post(walk.page.url, {**twice.to_dict(False), "do": f"up {c}"})
    assert names(walk) == "acb"
    walk.send(do=f"down {a}")
    assert names(walk) == "cab"
    assert walk.client.get(walk.page.attributes("href", ".deposit-files a")[0]).html == "c"
    assert "b 1 byte Primary file <b>Raw</b> data" in walk.until("verify").text("main")
    assert not walk.page.all("script[src$='upload.js']")
    assert [file.name for file in repo.stored(walk.finish().uuid).files] == ["b", "c", "a"]


def test_an_old_page_cannot_touch_the_file_that_took_a_removed_ones_number(repo):
    walk = begin(repo, "ab")
    b = marks(walk)[1]
    old = walk.data({"file-2-description": "Of b", "primary": b}).to_dict(False)
    walk.send({"primary": b}, do=f"remove {b}")
    assert "primary" not in walk.deposit.work.notes
    walk.send(do="upload", files={"files": ("c", b"c")})
    walk.client.post(walk.page.url, {**old, "do": f"remove {b}"})
    assert [(file.name, file.metadata) for file in files(walk)] == [("a", {}), ("c", {})]


def test_limits_are_told_and_kept_without_javascript(repo):
    walk = begin(repo, "a", {"uploads.max_megabytes": 2, "uploads.max_file_megabytes": 1})
    assert walk.page.text("p[data-plain]") == "Up to 1 MB at a time."
    walk.send({"file-1-description": "Kept"}, files={"files": ("big", bytes(1_000_001))})
    assert (walk.at, walk.problems) == ("upload/1", ["“big” is larger than the limit of 1 MB."])
    assert [file.first("dc.description") for file in files(walk)] == ["Kept"]
    assert walk.send(files={"files": ("bigger", bytes(2_000_001))}).status == 413
    assert "more than the 2 MB" in walk.page.text("main")


def test_a_full_disk_is_named_without_javascript(repo, monkeypatch):
    def full(*_arguments, **_options):
        raise OSError(errno.ENOSPC, "No space left on device")

    walk = begin(repo)
    monkeypatch.setattr(tempfile, "TemporaryDirectory", full)
    assert "no room" in walk.send(files={"files": ("a", b"a")}).text(".error-summary")
    monkeypatch.setattr(formparser, "SpooledTemporaryFile", full)
    assert "no room" in walk.send(files={"files": ("a", b"a")}).text("main")


def test_an_unfinished_upload_holds_the_deposit_until_it_is_cancelled(repo):
    walk = begin(repo, "a")
    (sender := Sender(walk.client, walk.uuid, b"data")).begin()
    walk.send()
    assert walk.problems == ["“data.bin” has not arrived in full. Finish or cancel it."]
    walk.send(do=f"cancel {sender.key}")
    walk.send()
    assert walk.at == "access/1"


def test_the_item_and_each_file_get_their_readers(repo):
    repo.account("sam", "Staff")
    walk = begin(repo, "ab")
    assert not walk.until("access").all("[name$=-embargo]")
    item = {"visibility": "restricted", "readers": ["Staff", "No such group"]}
    page = walk.send({**item, "file-2-who": "groups", "file-2-unlisted": "on"})
    assert "Groups: Staff" in page.text("main")
    assert "b: Open to only those who manage it." in page.text("main")
    url = f"/items/{walk.finish().uuid}"
    assert repo.client("eve").get(url).status == 404
    reads = [repo.client("sam").get(f"{url}/files/{path}").status for path in ("1/a", "2/b")]
    assert reads == [200, 404]


@pytest.mark.parametrize("on_upload_page", [False, True])
def test_an_embargo_needs_a_real_date(repo, on_upload_page):
    walk = begin(repo, "a", {"embargo.enabled": True}, access=on_upload_page)
    walk.until("upload" if on_upload_page else "access")
    walk.send({"file-1-embargo": "soon", "file-1-reason": "A patent"})
    assert walk.problems == ["a: “soon” is not a date like 2024-05-31."]
    assert "open at once" in walk.send({"file-1-embargo": "2001-01-01"}, do="stay").text("main")
    walk.send({"file-1-embargo": "2999-01-01"})
    verify = walk.until("verify").text("main")
    assert "January 1, 2999. Reason for the embargo: A patent" in verify
    url = f"/items/{walk.finish().uuid}"
    assert repo.client().get(url).status == 200
    assert repo.client().get(f"{url}/files/1/a").status != 200


@pytest.mark.parametrize("who", ["everyone", "signed-in"])
@pytest.mark.parametrize("redrawn", [False, True])
def test_switching_embargoes_off_opens_nothing(repo, who, redrawn):
    walk = begin(repo, "a", {"embargo.enabled": True})
    walk.until("access")
    walk.send(
        {"file-1-embargo": "2999-01-01", "file-1-reason": "Why", "file-1-who": who}, do="stay"
    )
    [before] = files(walk)
    assert Policy(start="2999-01-01") in before.policies
    repo.publish("settings", "site", {"embargo.enabled": False})
    if redrawn:
        walk.open(walk.page.url)
    assert walk.finish().work.record.files == (before,)
