"""Whether a menu entry is shown to a viewer on a page."""

from functools import cached_property

from solander.access import ANONYMOUS, Gate, VisibleItem
from solander.access.functions import functions, may, may_somewhere
from solander.errors import NotFound
from solander.site.conditions import Facts, holds
from solander.site.menus.checks import OPEN_SETTINGS
from solander.site.menus.types import Entry, path_matches
from solander.store.tree import Node


class Occasion:
    def __init__(self, gate: Gate, path: str, item: VisibleItem | None) -> None:
        self._gate, self._path, self._item = gate, path, item

    def shows(self, entry: Entry, place: Node | None) -> bool:
        """`place` is the one whose own menu has the entry."""
        return (
            (not entry.function or self._may(entry.function, place))
            and (not entry.paths or path_matches(entry.paths, self._path))
            and (not entry.condition or holds(entry.condition, self._facts))
        )

    def _may(self, name: str, place: Node | None) -> bool:
        viewer = self._gate.viewer
        if not viewer.signed_in or name not in functions:
            return False
        function = functions[name]
        return may(viewer, function, place) if place else may_somewhere(viewer, function)

    @cached_property
    def _public(self) -> VisibleItem | None:
        """Not what this viewer sees: a link that they follow would tell its author of that."""
        if self._item is None or not self._gate.viewer.signed_in:
            return self._item
        try:
            return Gate(ANONYMOUS, self._gate.site).item(self._item.uuid)
        except NotFound:
            return None

    @cached_property
    def _facts(self) -> Facts:
        viewer, site, item = self._gate.viewer, self._gate.site, self._public
        names = {
            "signed_in": viewer.signed_in,
            "admin": viewer.admin,
            "owner": bool(self._item and self._item.uuid in viewer.owns),
            "groups": sorted(viewer.groups),
            "entity": item.entity if item else "",
            "has_files": bool(item and item.originals),
            "today": site.today,
        }
        return Facts(
            names,
            lambda field: [value.text for value in item.values(field)] if item else [],
            lambda name: site.setting(name) if name in OPEN_SETTINGS else None,
        )
