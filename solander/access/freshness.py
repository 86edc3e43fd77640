"""Requests whose answer can change while no item and no configuration does."""

from weakref import WeakSet

from .gate import Gate

unsteady: WeakSet[Gate] = WeakSet()


def always_redraw(gate: Gate) -> None:
    """The page that is being drawn is never called unchanged without being drawn again."""
    unsteady.add(gate)
