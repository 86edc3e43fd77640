from solander.content.upkeep import fixity
from solander.content.upkeep.schedule import do_chores
from solander.store import jobs, upkeep
from solander.store.database import run
from solander.store.folder import data_folder
from solander.transfer.backup import write_backup
from tests.support.damage import flip
from tests.support.mail import collect


def chores():
    while do_chores():
        pass


def states(page):
    return dict(zip(page.attributes("data-health"), page.attributes("data-state"), strict=True))


def test_the_schedule_finds_a_fault_and_tells_administrators_once(repo):
    uuid, admin = repo.add(files=[file := repo.file()]), repo.client("admin")
    repo.account("ada")
    chores()
    flip(data_folder().blobs.path(file.sha256))
    chores()
    assert (states(admin.get("/admin/health"))["fixity"], collect()) == ("good", [])
    for told in (["admin@example.org"], []):
        run("UPDATE fixity SET checked = ?", fixity.ago(days=91))
        chores()
        assert [message["To"] for message in collect()] == told
        upkeep.forget("fixity told")
    page = admin.get("/admin/health")
    assert states(page)["fixity"] == "bad"
    assert page.attributes("href", "[data-fault] a") == [f"/items/{uuid}"]
    repo.file()
    page.submit(press="verify:faulty")
    chores()
    assert states(admin.get("/admin/health"))["fixity"] == "good"


def test_the_file_that_has_waited_longest_comes_first(repo, monkeypatch):
    files = [repo.file(content=bytes([number])).sha256 for number in range(3)]
    fixity.enrol(files)
    for sha256, days in zip(files, (100, 200, 10), strict=True):
        run("UPDATE fixity SET checked = ? WHERE sha256 = ?", fixity.ago(days=days), sha256)
    read = []
    monkeypatch.setattr(fixity, "verify", lambda sha256, _pause: read.append(sha256) or "")
    monkeypatch.setattr(fixity, "_STEP_FILES", 1)
    repo.publish("settings", "site", {"fixity.days": 0})
    assert not fixity.verify_due()
    repo.publish("settings", "site", {})
    assert [fixity.verify_due() for _ in range(3)] == [True, True, False]
    assert read == [files[1], files[0]]


def test_a_file_that_was_lost_before_its_first_check_is_noticed(repo):
    repo.add(files=[file := repo.file()])
    data_folder().blobs.path(file.sha256).unlink()
    chores()
    chores()
    assert fixity.faulty() == {file.sha256: "missing"}


def test_it_shows_the_backup_the_lag_and_failed_jobs_which_can_be_retried(repo, tmp_path):
    admin = repo.client("admin")
    repo.add()
    jobs.enqueue("derive", "<malformed>")
    jobs.run_next()
    page = admin.get("/admin/health")
    found = [states(page)[part] for part in ("backup", "jobs", "index")]
    assert found == ["warning", "bad", "warning"]
    assert "ValueError" in page.text("[data-job]")
    write_backup(tmp_path / "site.tar")
    page = page.submit(press="retry")
    assert (states(page)["backup"], "site.tar" in page.text("main")) == ("good", True)
    assert (states(page)["jobs"], jobs.run_next()) == ("good", True)
    assert repo.client("ada").get("/admin/health").status == 403
