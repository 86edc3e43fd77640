"""The theme rules of DSpace's xmlui.xconf."""

from solander.errors import Report
from solander.messages import _
from solander.site.themes.types import Rule

from .xml import Element, local_name


def read_theme_rules(root: Element, file: str, report: Report) -> dict[Rule, str]:
    """Each rule that names a handle and nothing else, with its place in the file."""
    rules: dict[Rule, str] = {}
    left_out = _("It is left out.")
    for element in root.iterfind(".//{*}themes/*"):
        where = f"{file} line {element.sourceline}"
        name, path, handle, regex = (
            element.get(one, "").strip() for one in ("name", "path", "handle", "regex")
        )
        name = name or path.strip("/")
        if local_name(element) != "theme" or not name:
            report.tolerate(where, _("This rule names no theme."), left_out)
        elif regex in ("", ".*") and not handle:
            message = _("“%(name)s” is for every page.", name=name)
            report.tolerate(where, message, _("To use it, base the site's theme on it."))
        elif regex not in ("", ".*"):
            message = _("“%(name)s” is chosen by the pattern “%(regex)s”, not by a handle alone.")
            report.tolerate(where, message % {"name": name, "regex": regex}, left_out)
        elif any(rule.handle == handle for rule in rules):
            report.tolerate(where, _("An earlier rule has the same handle."), left_out)
        else:
            rules[Rule(handle, name, path)] = where
    return rules
