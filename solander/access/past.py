"""What decides how much of an item's past is shown: removing something lifts no restriction."""

from msgspec.structs import replace

from solander.store import items
from solander.store.items import StoredItem
from solander.store.records import Record


def last_known(stored: StoredItem, since: int) -> Record:
    """The present, with each removed file and each removed restricted value as it last was."""
    present = stored.record
    files, metadata = {file.number: file for file in present.files}, dict(present.metadata)
    seen = {(field, value.text) for field, values in metadata.items() for value in values}
    for past in items.earlier(stored, since, stored.revision):
        files = {file.number: file for file in past.record.files} | files
        for field, values in past.record.metadata.items():
            gone = tuple(value for value in values if (field, value.text) not in seen)
            seen |= {(field, value.text) for value in gone}
            metadata[field] = metadata.get(field, ()) + tuple(v for v in gone if v.level)
    return replace(present, metadata=metadata, files=tuple(files.values()))
