"""The demo's item with versions."""

from msgspec.structs import replace

from solander.access.system import SYSTEM
from solander.content.editions import create_edition
from solander.content.items import load_for_editing, save_item

from .catalogue import uuid_of
from .parts import metadata

FIRST, SECOND = "birds-6", "birds-6-v2"


def add_second_edition() -> None:
    summary = "Corrects the clock of two loggers, and adds the autumn passage."
    uuid = create_edition(SYSTEM, uuid_of(FIRST), summary, uuid=uuid_of(SECOND))
    stored = load_for_editing(SYSTEM, uuid)
    changed = metadata({"dc.identifier.doi": f"10.5555/wrenhaven.2025.{SECOND}"})
    record = replace(stored.record, metadata={**stored.record.metadata, **changed})
    save_item(SYSTEM, uuid, stored.revision, record)
