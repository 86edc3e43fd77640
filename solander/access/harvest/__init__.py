"""What harvesters and crawlers are offered: always that which an anonymous reader may list."""

from .records import Harvest, Header, Selection

__all__ = ["Harvest", "Header", "Selection"]
