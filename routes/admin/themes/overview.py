"""All themes: the site's, those of places, and those that are installed."""

from typing import NamedTuple

from flask import Blueprint, flash, redirect, request
from flask.typing import ResponseReturnValue

from solander.access import Gate
from solander.access.functions import EDIT_THEME, may, require
from solander.content.configuration import own_drafts, save_draft
from solander.errors import Fault, Invalid, Report, invalid
from solander.messages import N_, _
from solander.registry.hooks import hook
from solander.site.documents import SETTINGS, Key
from solander.site.drafts import draft_site, mark_of
from solander.site.overrides import fixed_note, refuse_if_fixed
from solander.site.themes.folders import bad_name
from solander.site.themes.resolution import Themes
from solander.site.themes.tokens import palette
from solander.site.themes.types import RULES, SITE, Theme, is_installable, name_for, theme_key
from solander.site.themes.words import rule_states
from solander.store.tree import Node
from solander.transfer.themes import read_one_theme
from solander.ui.page import Link, Page, admin_page
from solander.ui.themes.dressing import worded

from ...forms import tidy
from ...looks import draft_themes
from ...request import gate
from ...shell import render_page
from ..drafting import is_mine
from .desk import THEMES, only_theme_editors, tell_of, uploaded

blueprint = Blueprint("themes", __name__, url_prefix=THEMES)
blueprint.before_request(only_theme_editors)
admin_page(
    N_("Themes"),
    THEMES,
    "picture",
    EDIT_THEME,
    N_("Colours, fonts and logos of the site, a community or a collection."),
    22,
)

OFFERED = "themes.offered"


class Card(NamedTuple):
    name: str
    title: str
    note: str
    exists: bool
    editable: bool
    drafted: bool
    colours: dict[str, str]
    theme: Theme  # with all that it inherits


@hook("place_links")
def link_from_place(gate: Gate, node: Node | None, links: list[Link]) -> None:
    if may(gate.viewer, EDIT_THEME, node):
        links.append(
            Link(_("Edit the theme"), f"{THEMES}/{node.uuid if node else SITE}", "picture")
        )


@blueprint.route("", methods=["GET", "POST"])
def index() -> ResponseReturnValue:
    if (place := request.args.get("place", "")) in gate().site.tree.nodes:
        return redirect(f"{THEMES}/{place}", 303)
    if request.method != "POST":
        return _page()
    require(gate().viewer, EDIT_THEME)
    commands = {"new": _begin, "install": _install, "offer": _offer, "forget": _forget}
    try:
        url = commands.get(request.form.get("do", "").partition(" ")[0], _begin)()
    except Invalid as error:
        return _page(error.faults), 422
    flash(_("Saved in the draft."))
    return redirect(url, 303)


def _begin() -> str:
    label, base = tidy(request.form.get("label")), request.form.get("extends", "")
    name, installed = name_for(label), draft_themes().installed
    if not is_installable(name):
        raise invalid("label", bad_name())
    if name in installed:
        raise invalid("label", _("Two themes have the name “%(name)s”.", name=name))
    theme = Theme(label, extends=base if base in installed else "")
    save_draft(gate().viewer, theme_key(name), theme, None)
    return f"{THEMES}/{name}"


def _install() -> str:
    name, theme = read_one_theme(uploaded("archive", "folder"), report := Report())
    if not is_installable(name):
        raise invalid("archive", bad_name())
    if name in draft_themes().installed and "replace" not in request.form:
        message = _("There is a theme “%(name)s” already. Tick the box to replace it.", name=name)
        raise invalid("archive", message)
    save_draft(gate().viewer, theme_key(name), theme, None)
    tell_of(report)
    return THEMES


def _offer() -> str:
    refuse_if_fixed(OFFERED)
    names = tuple(
        name for name in draft_themes().installed if name in request.form.getlist("offered")
    )
    values = (draft_site().document(SETTINGS) or {}) | {OFFERED: names}
    save_draft(gate().viewer, SETTINGS, values, request.form.get("mark", ""))
    return THEMES


def _forget() -> str:
    site, handle = draft_site(), request.form["do"].partition(" ")[2]
    rules = tuple(rule for rule in site.document(RULES) or () if rule.handle != handle)
    save_draft(gate().viewer, RULES, rules or None, mark_of(site, RULES))
    return THEMES


def _page(faults: tuple[Fault, ...] = ()) -> str:
    themes, drafts, tree = draft_themes(), own_drafts(gate().viewer), gate().site.tree
    places = {n.uuid: tree.full_name(n.uuid) for n in tree.below() if is_mine(theme_key(n.uuid))}
    whole, draft = is_mine(theme_key(SITE)), draft_site()
    titles = ({SITE: _("The whole site")} if whole else {}) | {
        uuid: title for uuid, title in places.items() if themes.layer(uuid)
    }
    installed = {name: worded(one.theme.label) or name for name, one in themes.installed.items()}
    return render_page(
        "admin/themes/overview.html",
        Page(_("Themes")),
        used=[_card(themes, name, title, [*drafts]) for name, title in titles.items()],
        installed=[_card(themes, name, title, [*drafts]) for name, title in installed.items()],
        places={uuid: title for uuid, title in places.items() if uuid not in titles},
        whole=whole,
        offered=draft.setting(OFFERED) if is_mine(SETTINGS) else None,
        fixed=fixed_note(OFFERED),
        mark=mark_of(draft, SETTINGS) if is_mine(SETTINGS) else "",
        rules=list(rule_states(themes)) if whole else [],
        broken=themes.server.faults if whole else [],
        changed=len(drafts),
        faults=faults,
    )


def _card(themes: Themes, name: str, title: str, drafts: list[Key]) -> Card:
    stack, key = themes.stack(name), theme_key(name)
    bases = [one for one in stack.layers[:-1] if is_installable(one.name)]
    base = bases and (worded(bases[-1].theme.label) or bases[-1].name)
    note = worded(stack.theme.description) or (_("Based on %(name)s.", name=base) if base else "")
    editable = is_mine(key) and not (stack.layers and stack.layers[-1].folder)
    colours = palette("light", stack.theme.light)
    return Card(
        name, title, note, bool(stack.layers), editable, key in drafts, colours, stack.theme
    )
