"""The site documents of menus and plain pages."""

from .kinds import Kind

KINDS: dict[str, Kind] = {}
