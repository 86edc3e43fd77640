"""A power cut cannot be staged, so these watch the calls that guard against one."""

import os

import pytest

from solander.store import deposits
from solander.store.folder import data_folder
from tests.support.reviewing import draft
from tests.support.uploading import Sender


@pytest.fixture
def synced(monkeypatch):
    inodes, sync = [], os.fsync
    monkeypatch.setattr(os, "fsync", lambda fd: (sync(fd), inodes.append(os.fstat(fd).st_ino)))
    return inodes


def way_to(sha256):
    path = data_folder().blobs.path(sha256)
    return {one.stat().st_ino for one in (path, *path.parents[:4])}


def test_a_file_and_its_folders_are_synced_before_its_checksum_is_known(repo, synced):
    assert way_to(repo.file().sha256) <= set(synced)


def test_an_upload_in_chunks_is_synced_before_its_deposit_is_written(repo, synced, monkeypatch):
    sender, store, by_then = Sender(repo.client("ada"), draft(repo), b"text"), deposits.store, set()
    monkeypatch.setattr(deposits, "store", lambda one: by_then.update(synced) or store(one))
    assert way_to(sender.send().json["sha256"]) <= by_then
