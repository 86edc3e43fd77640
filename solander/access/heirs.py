"""A person who was merged into another is withdrawn, and names the one that stayed."""

from solander.store import items
from solander.store.records import links

from .gate import Gate
from .visible import VisibleItem

PERSON = "Person"
HEIR_FIELD = "dc.relation.isreplacedby"


def heir_of(gate: Gate, item: VisibleItem) -> str | None:
    """The UUID to which its address leads, if the viewer may go there."""
    stored = items.load(item.uuid) if item.withdrawn and item.entity == PERSON else None
    named = items.load_many(links(stored.record.metadata, [HEIR_FIELD])) if stored else []
    heirs = (gate.admit(one, brief=True) for one in named if not one.record.withdrawn)
    return next((heir.uuid for heir in heirs if heir and heir.entity == PERSON), None)
