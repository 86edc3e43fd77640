"""The editor's main page: the tabs of a layout, and the grid of boxes in one of them."""

from flask import Blueprint, flash, redirect, request
from flask.typing import ResponseReturnValue
from msgspec.structs import replace

from solander.content.configuration import save_draft
from solander.errors import Conflict, invalid
from solander.messages import _
from solander.site import current_site
from solander.site.documents import Key
from solander.site.drafts import drafts
from solander.site.layout import changes
from solander.site.layout.grid import STEPS, Spot, box_rows, grid_of_box, grid_of_tab, tab_rows
from solander.site.layout.rules import Restriction, describe, rule_of
from solander.site.layout.types import BoxSpec, Tab

from ...request import gate
from ..drafting import is_mine, only_designers
from .commands import command, rearrange, typed
from .desk import Changed, LayoutDesk
from .forms import TabForm
from .new_parts import new_field

blueprint = Blueprint("layout_tabs", __name__, url_prefix="/admin/layouts/<name>")
blueprint.before_request(only_designers)


@blueprint.route("", methods=["GET", "POST"])
def editor(name: str) -> ResponseReturnValue:
    desk = LayoutDesk(name)
    tabs = changes.tabs_of(desk.layout, desk.subtype)
    usual = (tab for tab in tabs if not tab.leading)
    tab = next((tab for tab in tabs if tab.name == request.args.get("tab")), None) or next(
        usual, tabs[0] if tabs else None
    )
    desk.open_tab = tab.name if tab else ""
    if request.method == "POST" and (url := desk.attempt(lambda: _changed(desk, tab))):
        return redirect(url, 303)
    placed = {name for one in desk.layout.tabs for name in one.boxes}
    return desk.show(
        "admin/layouts/tabs.html",
        tabs=tabs,
        tab=tab,
        grid=grid_of_tab(tab) if tab else None,
        boxes={box.name: box for box in desk.layout.boxes},
        loose=[box for box in desk.layout.boxes if box.name not in placed],
        kept=[
            (str(one.subject), describe(one.rule))
            for one in desk.site.document(Key("restrictions", name)) or ()
            if one in _published_restrictions(name)
        ],
        may_release=is_mine(Key("restrictions", name)),
        tab_menus=sorted({changes.menu_of(one) for one in tabs} - {""}),
        audience=lambda part: describe(rule_of(part.security)),
    )


def _published_restrictions(name: str) -> tuple[Restriction, ...]:
    return tuple(current_site().document(Key("restrictions", name)) or ())


def _changed(desk: LayoutDesk, tab: Tab | None) -> Changed:
    verb, subject, argument = command()
    if whole := _changed_as_a_whole(desk, verb, f"{subject} {argument}".strip()):
        return whole
    if tab is None:
        raise LookupError(verb)
    if verb == "step-tab":
        return changes.with_tab_moved(desk.layout, tab, STEPS[subject]), {
            "tab": tab.name,
            "focus": f"tab-{subject}",
        }
    if verb == "remove-tab":
        return changes.with_tab(desk.layout, tab, None), {"tab": "", "focus": "grid"}
    return _changed_grid(desk, tab, verb, subject, argument)


def _changed_as_a_whole(desk: LayoutDesk, verb: str, name: str) -> Changed | None:
    layout = desk.layout
    match verb:
        case "add-tab":
            if not typed("label"):
                raise invalid("add-tab", _("Give it a name."))
            tab = changes.new_tab(layout, desk.subtype, typed("label"), typed("menu"))
            return changes.with_tab(layout, None, tab), {"tab": tab.name, "focus": "grid"}
        case "add-subtype":
            if not typed("subtype") or typed("subtype") in {*layout.subtypes, "-"}:
                raise invalid("add-subtype", _("Give a value that has no subtype yet."))
            return changes.with_subtype(layout, typed("subtype")), {
                "subtype": typed("subtype"),
                "item": "",
                "focus": "grid",
            }
        case "remove-subtype" if desk.subtype:
            return changes.without_subtype(layout, desk.subtype), {"subtype": "", "focus": "grid"}
        case "turn":
            turned = "vertical" if layout.orientation == "horizontal" else "horizontal"
            return replace(layout, orientation=turned), {"focus": "turn"}
        case "switch" if desk.place:
            return replace(layout, enabled=not layout.enabled), {"focus": "switch"}
        case "delete-box":
            return changes.with_box(layout, changes.find_box(layout, name), None), {"focus": "grid"}
    return None


def _changed_grid(desk: LayoutDesk, tab: Tab, verb: str, subject: str, argument: str) -> Changed:
    layout, grid, there = desk.layout, grid_of_tab(tab), {"tab": tab.name}
    if verb == "add":
        kind, _space, name = request.form.get("what", "").partition(" ")
        if kind == "new":
            label = typed("label") or desk.box_types[name]
            box = BoxSpec(
                changes.fresh_name(label, {box.name.lower() for box in layout.boxes}), name, label
            )
            layout, name = changes.with_box(layout, None, box), box.name
        spot = grid.add(
            changes.find_box(layout, name).name, Spot.read(subject) if subject else None
        )
        there["focus"] = f"piece-{spot}-open"
    elif verb in ("send", "share"):
        target = changes.find_tab(layout, desk.subtype, request.form.get("to", ""))
        name = grid.take(Spot.read(subject)) if verb == "send" else grid[Spot.read(subject)]
        if target is tab:
            raise LookupError(verb)
        layout, there = (
            changes.with_box_in(layout, target, name),
            {"tab": target.name, "focus": "grid"},
        )
    elif verb == "add-field":
        box = changes.find_box(layout, grid[Spot.read(subject)])
        fields = grid_of_box(box)
        fields.add(new_field(desk.site, f"field-{subject}"))
        return changes.with_box(layout, box, replace(box, rows=box_rows(fields))), there | {
            "focus": f"field-{subject}"
        }
    else:
        there["focus"] = rearrange(grid, verb, subject, argument)
    return changes.with_tab(layout, tab, replace(tab, rows=tab_rows(grid))), there


@blueprint.route("/tab", methods=["GET", "POST"])
def tab_settings(name: str) -> ResponseReturnValue:
    desk = LayoutDesk(name)
    tab = desk.find(lambda layout: changes.find_tab(layout, desk.subtype, desk.open_tab))
    form = TabForm.of(desk, tab)
    if desk.accepts(form):
        new = form.applied(desk, tab)
        if not form.errors and desk.save(changes.with_tab(desk.layout, tab, new)):
            return redirect(desk.url(tab=new.name), 303)
    return desk.show(
        "admin/layouts/tab.html", _("Tab settings"), failed=bool(form.errors), form=form, tab=tab
    )


@blueprint.post("/reset")
def reset(name: str) -> ResponseReturnValue:
    """Back to the shipped layout or, for a place, to the one above it."""
    desk = LayoutDesk(name)
    if not desk.save(None):
        raise Conflict(desk.conflict)
    flash(_("Saved in the draft."))
    return redirect("/admin/layouts" if desk.place else desk.url(tab="", subtype=""), 303)


@blueprint.post("/release")
def release(name: str) -> ResponseReturnValue:
    """Lifts a restriction that an earlier layout left behind."""
    desk, key = LayoutDesk(name), Key("restrictions", name)
    draft = drafts().get(key)
    kept = (draft.document or ()) if draft else _published_restrictions(name)
    save_draft(
        gate().viewer,
        key,
        tuple(one for one in kept if str(one.subject) != request.form.get("subject")) or None,
        None,
    )
    return redirect(desk.url(), 303)
