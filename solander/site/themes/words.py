"""Themes and their changes in words."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from solander.messages import N_, _
from solander.store.tree import Node

from .resolution import Themes
from .tokens import COLOURS, FONTS, SIZES
from .types import MAPPINGS, RULES, SITE, Rule, Theme, is_of_place, theme_key

if TYPE_CHECKING:
    from ..current import Site

PARTS = {
    "label": N_("Name"),
    "description": N_("Description"),
    "extends": N_("Based on"),
    "light": N_("Light colours"),
    "dark": N_("Dark colours"),
    "fonts": N_("Fonts"),
    "sizes": N_("Sizes and widths"),
    "logo": N_("Logo"),
    "favicon": N_("Favicon"),
    "title": N_("Title"),
    "header": N_("Header content"),
    "footer": N_("Footer content"),
    "sidebar": N_("Sidebar"),
    "crumbs": N_("Breadcrumbs"),
    "pictures": N_("Pictures"),
    "second_language": N_("Second language"),
    "css": N_("Further CSS"),
}
_TOKENS = COLOURS | FONTS | {name: size.label for name, size in SIZES.items()}


def theme_title(name: str, site: "Site") -> str:
    if name == SITE:
        return _("Theme of the site")
    if is_of_place(name):
        return _("Theme of %(place)s", place=site.tree.full_name(name) or _("a deleted collection"))
    return _("Theme “%(name)s”", name=name)


def theme_differences(name: str, before: "Site", after: "Site") -> Iterator[str]:
    old, new = (site.document(theme_key(name)) for site in (before, after))
    if new is None:
        yield _("It is deleted.")
        return
    if old is None:
        yield _("It is new.")
        old = Theme()
    for part, label in PARTS.items():
        was, now = getattr(old, part), getattr(new, part)
        if part in MAPPINGS:
            for token in (one for one in was | now if was.get(one) != now.get(one)):
                yield _change(f"{_(label)} › {_(_TOKENS.get(token, token))}", now.get(token))
        elif was != now:
            yield _change(_(label), now)
    yield from _file_differences(old, new)


def _file_differences(old: Theme, new: Theme) -> Iterator[str]:
    for file in sorted(old.files | new.files):
        if file not in new.files:
            yield _("The file “%(name)s” is removed.", name=file)
        elif file not in old.files:
            yield _("The file “%(name)s” is added.", name=file)
        elif old.files[file] != new.files[file]:
            yield _("The file “%(name)s” is replaced.", name=file)


def _change(part: str, value: object) -> str:
    if value is None:
        return _("%(part)s is inherited again.", part=part)
    text = " / ".join(value.values()) if isinstance(value, dict) else str(value)
    return _("%(part)s is now “%(value)s”.", part=part, value=text[:200] + "…" * (len(text) > 200))


def rule_differences(_name: str, before: "Site", after: "Site") -> Iterator[str]:
    old, new = (site.document(RULES) or () for site in (before, after))
    for rule in (rule for rule in old if rule not in new):
        yield _("%(handle)s no longer gets “%(name)s”.", handle=rule.handle, name=rule.name)
    for rule in (rule for rule in new if rule not in old):
        yield _("%(handle)s gets the theme “%(name)s”.", handle=rule.handle, name=rule.name)


def rule_states(themes: Themes) -> Iterator[tuple[Rule, Node | None, str, str]]:
    """Each rule with its place, its theme and, unless it applies, why it does not."""
    site = themes.site
    places = {node.handle: node for node in site.tree.nodes.values()}
    for rule in site.document(RULES) or ():
        node, theme, reasons = places.get(rule.handle), themes.named_by(rule), []
        if not theme:
            names = dict.fromkeys(filter(None, (rule.name, rule.folder)))
            reasons.append(_("It waits for a theme called: %(names)s.", names=" / ".join(names)))
        if node is None:
            message = _("It waits for a community or collection with the handle %(handle)s.")
            reasons.append(message % {"handle": rule.handle})
        elif site.is_own(theme_key(node.uuid)):
            reasons.append(_("This place has a theme of its own, which comes first."))
        yield rule, node, theme, " ".join(reasons)
