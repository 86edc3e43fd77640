"""What the boxes and the sidebar of one page say about an item's versions."""

from weakref import WeakKeyDictionary

from solander.access.editions import Edition, editions_of, newer_than
from solander.access.functions import EDIT, may
from solander.content.editions import obstacle_to_edition

from .scene import Scene

_fetched: WeakKeyDictionary[Scene, list[Edition]] = WeakKeyDictionary()


def editions(scene: Scene) -> list[Edition]:
    """Newest first. They are fetched once for a page."""
    found = _fetched.get(scene)
    if found is None:
        found = _fetched[scene] = editions_of(scene.gate, scene.item)
    return found


def newer_edition(scene: Scene) -> Edition | None:
    return newer_than(scene.item, editions(scene))


def may_add_edition(scene: Scene) -> bool:
    return (
        scene.item.editable
        and may(scene.gate.viewer, EDIT, scene.item)
        and not obstacle_to_edition(scene.gate.viewer, scene.item, editions(scene))
    )
