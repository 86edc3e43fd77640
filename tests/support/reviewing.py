"""Deposits made without the wizard, and a collection that reviews them."""

from msgspec.structs import replace

from solander.access.system import SYSTEM
from solander.content.deposits.drafts import begin_deposit, save_work
from solander.content.deposits.submitting import submit
from solander.content.grants import grant
from solander.sample.parts import metadata
from solander.site.deposit.types import DepositMapping, Process, Stage
from solander.store import deposits


def allow(repo, name, profile, *groups, place=None):
    grant(SYSTEM, repo.account(name, *groups).uuid, profile, "place", place or repo.collection)


def require_review(repo, *stages, steps=("complete",), **mapping):
    """With a process that asks for nothing, unless `steps` are given."""
    repo.publish("process", "short", Process(steps=tuple(steps)))
    review = DepositMapping(process="short", review=stages or (Stage(),), **mapping)
    repo.publish("mapping", f"site@{repo.collection}", review)


def change(repo, name, uuid, fields=None, notes=None, **record):
    work = deposits.load(uuid).work
    given = {**work.record.metadata, **metadata(fields or {})}
    after = replace(work.record, metadata=given, **record)
    save_work(repo.viewer(name), uuid, work, replace(work, record=after, notes=notes or work.notes))


def draft(repo, fields=None, *, name="ada", **parts):
    allow(repo, name, "depositor")
    uuid = begin_deposit(repo.viewer(name), repo.collection)
    change(repo, name, uuid, {"dc.title": "Tides", **(fields or {})}, **parts)
    return uuid


def submitted(repo, fields=None, *, name="ada", **parts):
    uuid = draft(repo, fields, name=name, **parts)
    return submit(repo.viewer(name), uuid).uuid
