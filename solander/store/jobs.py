"""A queue in the database, so that a job commits or rolls back with the change that needs it."""

import logging
import time
from collections.abc import Callable

from solander.registry import Registry

from .database import writing
from .models import Job

LEASE = 300  # seconds after which a job that was taken, and never finished, is taken again
ATTEMPTS = 3

tasks: Registry[Callable[[str], None]] = Registry("task")
log = logging.getLogger(__name__)


def enqueue(task: str, argument: str) -> None:
    """A task may run more than once for one job, so it must be idempotent."""
    Job.create(task=task, argument=argument, due=time.time(), attempts=0, error="")


def run_next() -> bool:
    """Runs one job. False if none was due."""
    job = _take()
    if job is None:
        return False
    try:
        tasks[job.task](job.argument)
    except Exception as error:
        log.exception("The job %s(%s) failed", job.task, job.argument)
        Job.update(error=repr(error)).where(Job.id == job.id).execute()
    else:
        job.delete_instance()
    return True


def _take() -> Job | None:
    due = Job.select().where(Job.due <= time.time()).order_by(Job.due)
    if not due.exists():  # spares an idle worker the write lock
        return None
    with writing():
        job: Job | None = due.first()
        if job:
            job.attempts += 1
            job.due = time.time() + LEASE if job.attempts < ATTEMPTS else None
            job.save()
        return job
