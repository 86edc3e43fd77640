"""What a subject tells the life cycle about its own kind of site document."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from solander.errors import Report

if TYPE_CHECKING:
    from .current import Site


class Key(NamedTuple):
    kind: str
    name: str = "site"


@dataclass(frozen=True)
class Kind:
    """The callables get the document's name first."""

    type: Any
    title: Callable[[str, "Site"], str]  # as the draft and the versions list it
    check: Callable[[str, Any, "Site", Report], None] | None = None  # of None too, at a deletion
    differences: Callable[[str, "Site", "Site"], Iterable[str]] | None = None  # in words
    function: str = "configure"  # what whoever changes it must hold
    place: Callable[[str], str] = lambda _name: ""  # where they must hold it; empty for the site
