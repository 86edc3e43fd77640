import pytest
from playhouse.schema_diff import diff_models

from solander.errors import SolanderError
from solander.store import jobs
from solander.store.database import db, run, writing
from solander.store.folder import data_folder, open_folder
from solander.store.models import Job, Table


def test_the_migrations_give_the_tables_of_the_models(repo):
    assert not diff_models(db.obj, Table.__subclasses__())


def test_data_from_a_newer_release_is_refused(repo):
    run("INSERT INTO schema_migration (name, applied) VALUES ('9999_future', '2099-01-01')")
    with pytest.raises(SolanderError, match="newer Solander"):
        open_folder(repo.path)


def test_a_damaged_database_is_named(repo, tmp_path):
    (tmp_path / "solander.sqlite3").write_bytes(b"not a database" * 100)
    with pytest.raises(SolanderError, match="Cannot read the database"):
        open_folder(tmp_path)


def test_equal_contents_are_stored_once_under_their_checksum(repo):
    first, second = repo.file("a.txt", b"abc"), repo.file("b.txt", b"abc")
    assert (
        first.sha256
        == second.sha256
        == "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
    )
    assert [path.name for path in data_folder().blobs.root.rglob("*") if path.is_file()] == [
        first.sha256
    ]


def test_a_job_rolls_back_with_its_transaction(repo):
    with writing() as transaction:
        jobs.enqueue("derive", "x")
        transaction.rollback()
    assert not jobs.run_next()


def test_a_failing_job_is_tried_again_after_its_lease_and_then_given_up(repo, monkeypatch):
    monkeypatch.setattr(jobs, "LEASE", -1)
    jobs.enqueue("derive", "malformed")
    assert [jobs.run_next() for _ in range(4)] == [True, True, True, False]
    assert "ValueError" in Job.get().error
