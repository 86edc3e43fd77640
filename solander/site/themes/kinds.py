"""The site documents of themes."""

from ..kinds import Kind

KINDS: dict[str, Kind] = {}
