"""The chores that the background worker does in turn."""

from solander.store import upkeep
from solander.store.folder import data_folder

from ..batches import plans
from ..bin import purge_expired
from . import fixity
from .sweeping import sweep

PAUSE = 10


def do_chores() -> bool:
    """False if nothing more is due."""
    if upkeep.last(upkeep.SURVEY).time < fixity.ago(hours=1):
        survey()
        plans.sweep()
    verified = fixity.verify_due()
    fixity.tell_administrators()
    purged = purge_expired()
    if upkeep.last(upkeep.SWEEP).time < fixity.ago(days=1):
        sweep()
    return verified or purged


def survey() -> None:
    fixity.enrol(data_folder().blobs.stored())
    upkeep.note(upkeep.SURVEY)
