"""What a theme gives to the frame of one page."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from markupsafe import Markup


@dataclass(frozen=True)
class Look:
    title: str
    logo: str  # this and the next three are URLs
    favicon: str
    stylesheets: tuple[str, ...] = ()  # after ours
    scripts: tuple[str, ...] = ()
    header: Markup | None = None
    footer: Markup | None = None
    sidebar: str = "start"  # or "end"
    crumbs: str = "header"  # or "footer"
    second_language: str = ""  # shown beside the reader's
    xslt: Path | None = None  # writes the page in place of the frame
    choices: tuple[tuple[str, str], ...] = ()  # the name and label of each theme on offer
    chosen: str = ""
    file_url: Callable[[str], str] = lambda _name: ""  # of a file of the theme, by its name
