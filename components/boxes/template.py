"""TEMPLATE: a template that an add-on or a theme provides."""

import re
from functools import cached_property

from flask import current_app, has_app_context

from solander.addon import ALL_PAGES, N_, Box, Option, _, box, render, site_origin

# No other template can be named: they expect other values, and some are for staff.
_INCLUDE = re.compile(r"includes(/[\w-]+)+\.html")


def includes(_site: object) -> dict[str, str]:
    names = current_app.jinja_env.list_templates() if has_app_context() else []
    return {name: name.removeprefix("includes/") for name in names if _INCLUDE.fullmatch(name)}


def check_name(name: str, site: object) -> str:
    # A command has no templates to look among.
    known = name in includes(site) if has_app_context() else _INCLUDE.fullmatch(name)
    if known or not name:
        return ""
    return _("There is no template “%(name)s” in the folder includes/.", name=name)


TEMPLATE = Option(
    "template",
    "",
    N_("One from the folder includes/, to which add-ons and themes can add."),
    label=N_("Template"),
    choices=includes,
    check=check_name,
)


@box(
    "TEMPLATE",
    label=N_("Template"),
    pages=ALL_PAGES,
    options=[TEMPLATE],
    example={"template": "includes/cite.html"},
)
class TemplateBox(Box):
    @cached_property
    def _drawn(self) -> str:
        name = self.option("template")
        if not _INCLUDE.fullmatch(name):
            raise ValueError(f"{name!r} is not a template in includes/")
        origin = site_origin(self.scene.site)
        return render(name, box=self, scene=self.scene, item=self.item, origin=origin)

    def has_content(self) -> bool:
        return bool(self.option("template") and self._drawn.strip())

    def draw(self) -> str:
        return self._drawn
