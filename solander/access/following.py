"""For what is worked out from all items and then kept up to date, such as a report."""

from solander.store import items

from .gate import Gate
from .visible import VisibleItem


def changes_after(gate: Gate, change: int, limit: int) -> tuple[int, dict[str, VisibleItem | None]]:
    """The last change read, and each changed item as the viewer sees it, if they do."""
    stored = items.changed_since(change, limit)
    return stored[-1].change if stored else change, {one.uuid: gate.admit(one) for one in stored}


def item_count() -> int:
    """Of all that there are. A deletion is no change, and only this tells of it."""
    return items.total()
