"""The work that goes on beside requests: jobs, and keeping the index current."""

import logging
import threading
import time
from collections.abc import Callable
from functools import partial
from typing import NoReturn

from filelock import FileLock

from solander.search.follower import catch_up
from solander.store.folder import data_folder
from solander.store.jobs import run_next
from solander.store.trouble import explained

from . import copies, counting, derivatives, uploads  # noqa: F401 - they register tasks and settings
from .accounts import enrolment  # noqa: F401 - declares its settings, which commands must know
from .mail import outbox
from .upkeep import schedule

PAUSE = 0.5
HOUR = 3600

log = logging.getLogger(__name__)


def work() -> NoReturn:
    """One process on a host does it. The others wait here, and take over if that one dies."""
    with FileLock(data_folder().path / "worker.lock").acquire(poll_interval=1):
        # Several threads, so that a slow file or mail server holds up nothing else.
        threading.Thread(target=_repeat, args=[uploads.sweep, HOUR], daemon=True).start()
        threading.Thread(target=_repeat, args=[catch_up], name="index", daemon=True).start()
        threading.Thread(target=_keep_up, name="upkeep", daemon=True).start()
        send = partial(run_next, only=outbox.TASK)
        threading.Thread(target=_repeat, args=[send], name="mail", daemon=True).start()
        _repeat(partial(run_next, but=outbox.TASK))


def start() -> None:
    """In every serving process: each writes the usage that it has seen itself."""
    counting.start()
    threading.Thread(target=work, name="jobs", daemon=True).start()


def _keep_up() -> NoReturn:
    time.sleep(schedule.PAUSE)  # a server that is starting has enough to do
    _repeat(schedule.do_chores, schedule.PAUSE)


def _repeat(step: Callable[[], object], pause: float = PAUSE) -> NoReturn:
    while True:
        try:
            if not step():
                time.sleep(pause)
        except Exception as error:
            cause = explained(error)
            text = "Background work failed, and will be tried again: %s"
            log.error(text, cause or repr(error), exc_info=not cause)
            time.sleep(10)
