"""An invented item in the bin, and the figures of the dashboard."""

from solander.access.system import SYSTEM
from solander.content.bin import delete_item
from solander.content.items import create_item
from solander.content.upkeep.schedule import survey
from solander.site import current_site
from solander.store.records import Record

from ..parts import metadata


def add() -> None:
    fields = metadata({"dc.title": "Tide tables for the harbour (entered twice)"})
    collection = next(iter(current_site().tree.collections())).uuid
    delete_item(SYSTEM, create_item(SYSTEM, Record(fields, collection, visibility="unlisted")))
    survey()
