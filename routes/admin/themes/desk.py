"""What the pages about one theme share."""

from functools import cached_property

from flask import flash, request

from solander.access.functions import EDIT_THEME, require_somewhere
from solander.errors import NotFound, Report
from solander.messages import _
from solander.site.themes.resolution import Stack
from solander.site.themes.types import ABOVE, SITE, Theme, is_of_place, theme_key
from solander.site.themes.words import theme_title
from solander.transfer.sources import Source
from solander.ui.page import Link, Page
from solander.ui.themes.dressing import Outfit, worded

from ...looks import draft_outfit, draft_themes
from ...request import gate
from ..drafting import Desk

THEMES = "/admin/themes"
MOST_NAMED = 5  # in notices, which travel in a cookie


def only_theme_editors() -> None:
    require_somewhere(gate().viewer, EDIT_THEME)


class ThemeDesk(Desk):
    """A place that has no theme yet gets one with its first change."""

    def __init__(self, name: str) -> None:
        super().__init__(theme_key(name))
        self.name, self.url, self.themes = name, f"{THEMES}/{name}", draft_themes()
        self.node = self.site.tree.nodes.get(name)
        layer = self.themes.layer(name)
        if layer is None and not (self.node or name == SITE):
            raise NotFound(_("There is no theme “%(name)s”.", name=name))
        if layer and layer.folder and not self.exists:
            raise NotFound(_("This theme is a folder on the server. Base another on it."))
        self.theme: Theme = self.site.document(self.key) or (
            layer.theme if layer else Theme(extends=ABOVE if self.node else "")
        )
        self.also_shows(self.below.digest)  # the form shows what is inherited, too

    @property
    def exists(self) -> bool:
        return self.site.is_own(self.key)

    @property
    def is_installed(self) -> bool:
        return self.name != SITE and not is_of_place(self.name)

    @cached_property
    def below(self) -> Stack:
        return self.themes.stack(self.themes.base_of(self.name, self.theme))

    @cached_property
    def outfit(self) -> Outfit:
        return draft_outfit(self.name, self.themes)

    @property
    def page(self) -> Page:
        title = theme_title(self.name, self.site)
        if self.node:
            title = _("Theme of %(place)s", place=self.node.name)
        elif self.is_installed:
            title = _("Theme “%(name)s”", name=worded(self.theme.label) or self.name)
        return Page(title, [Link(_("Themes"), THEMES)])

    @property
    def bases(self) -> list[tuple[str, str]]:
        """What it can extend without closing a circle."""
        choices = {ABOVE: _("Whatever applies above it")} if self.node else {}
        choices[""] = _("The standard design")
        for name, layer in self.themes.installed.items():
            if all(one.name != self.name for one in self.themes.stack(name).layers):
                choices[name] = worded(layer.theme.label) or name
        choices.setdefault(self.theme.extends, theme_title(self.theme.extends, self.site))
        return list(choices.items())


def uploaded(*inputs: str) -> list[Source]:
    files = (file for name in inputs for file in request.files.getlist(name))
    return [Source(file.filename, file.read()) for file in files if file.filename]


def tell_of(report: Report) -> None:
    for warning in report.warnings[:MOST_NAMED]:
        flash(str(warning)[-250:])
    if more := len(report.warnings[MOST_NAMED:]):
        flash(_("Further files that were left out: %(count)d.", count=more))
