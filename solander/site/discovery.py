"""The site documents of search."""

from .kinds import Kind

KINDS: dict[str, Kind] = {}
