"""The editor's pages for one box, and for one field in it."""

from flask import Blueprint, redirect, request
from flask.typing import ResponseReturnValue
from msgspec.structs import replace

from solander.errors import NotFound
from solander.messages import _
from solander.site.components import box_types
from solander.site.documents import Key
from solander.site.layout import changes
from solander.site.layout.differences import box_title, field_title
from solander.site.layout.grid import STEPS, Spot, box_rows, grid_of_box, shift
from solander.site.layout.types import BoxSpec, Field, Layout
from solander.site.queries import is_query_name, query_name
from solander.ui.page import Link
from solander.ui.query_boxes import StoredQueryBox

from ..drafting import is_mine, only_designers
from .commands import command, rearrange
from .desk import Changed, LayoutDesk
from .forms import BoxForm, FieldForm
from .new_parts import new_field

blueprint = Blueprint("layout_boxes", __name__, url_prefix="/admin/layouts/<name>/boxes/<box>")
blueprint.before_request(only_designers)


@blueprint.route("", methods=["GET", "POST"])
def box_page(name: str, box: str) -> ResponseReturnValue:
    desk = LayoutDesk(name)
    spec = desk.find(lambda layout: changes.find_box(layout, box))
    form = BoxForm.of(desk, spec)
    if "do" in request.form:
        if url := desk.attempt(lambda: _changed_grid(desk, spec), "boxes", box):
            return redirect(url, 303)
    elif desk.accepts(form):
        new = form.applied(desk, spec)
        if not form.errors and desk.save(changes.with_box(desk.layout, spec, new)):
            # Another type has other options, which the editor will want to see.
            return redirect(
                desk.url() if new.type == spec.type else desk.url("boxes", new.name), 303
            )
    context = {"form": form, "box": spec, "grid": grid_of_box(spec), "title_of": field_title}
    context["query"] = _query_to_edit(desk, spec)
    return desk.show("admin/layouts/box.html", box_title(spec), failed=bool(form.errors), **context)


def _query_to_edit(desk: LayoutDesk, box: BoxSpec) -> str:
    """The name of the box's stored query, if it has one that the viewer may change."""
    lists = box.type in box_types and issubclass(box_types[box.type].cls, StoredQueryBox)
    name = query_name(desk.page, box.name, box.options.get("query"))
    return name if lists and is_query_name(name) and is_mine(Key("query", name)) else ""


def _changed_grid(desk: LayoutDesk, box: BoxSpec) -> Changed:
    grid, (verb, subject, argument) = grid_of_box(box), command()
    if verb == "add":
        spot = grid.add(
            new_field(desk.site, f"add-{subject}"), Spot.read(subject) if subject else None
        )
        focus = f"piece-{spot}-open"
    else:
        focus = rearrange(grid, verb, subject, argument)
    return changes.with_box(desk.layout, box, replace(box, rows=box_rows(grid))), {"focus": focus}


@blueprint.route("/fields/<at>", methods=["GET", "POST"])
@blueprint.route("/fields/<at>/<int:member>", methods=["GET", "POST"])
def field_page(name: str, box: str, at: str, member: int | None = None) -> ResponseReturnValue:
    desk = LayoutDesk(name)
    spec = desk.find(lambda layout: changes.find_box(layout, box))
    outer, field = desk.find(lambda _layout: _field_at(spec, at, member))
    path, form = ("boxes", box, "fields", at), FieldForm.of(desk, field)
    above = [Link(box_title(spec), desk.url("boxes", box))]
    above += [] if member is None else [Link(field_title(outer), desk.url(*path))]
    if "do" in request.form:
        if url := desk.attempt(lambda: _changed_members(desk, spec, at, outer), *path):
            return redirect(url, 303)
    elif desk.accepts(form):
        new = form.applied(desk, field)
        if member is not None:
            new = replace(
                outer,
                members=tuple(new if n == member else m for n, m in enumerate(outer.members or ())),
            )
        if not form.errors and desk.save(_with_field(desk.layout, spec, at, new)):
            return redirect(above[-1].url, 303)
    context = {"form": form, "field": field, "parts_of_url": path, "back": above[-1].url}
    return desk.show(
        "admin/layouts/field.html", field_title(field), *above, failed=bool(form.errors), **context
    )


def _field_at(box: BoxSpec, at: str, member: int | None) -> tuple[Field, Field]:
    """What stands in the grid, and that again or its member."""
    try:
        outer = grid_of_box(box)[Spot.read(at)]
        return outer, outer if member is None else (outer.members or ())[member]
    except IndexError as error:
        raise NotFound(_("This box has no such field.")) from error


def _changed_members(desk: LayoutDesk, box: BoxSpec, at: str, group: Field) -> Changed:
    if group.members is None:
        raise LookupError(at)
    members, (verb, subject, argument), focus = list(group.members), command(), "add-member"
    if verb == "add":
        members.append(replace(new_field(desk.site, focus), members=None, files=None))
    elif verb == "step":
        focus = f"member-{shift(members, Spot.read(subject).row, STEPS[argument])}-{argument}"
    else:
        del members[Spot.read(subject).row]
    return _with_field(desk.layout, box, at, replace(group, members=tuple(members))), {
        "focus": focus
    }


def _with_field(layout: Layout, box: BoxSpec, at: str, field: Field) -> Layout:
    grid = grid_of_box(box)
    grid[Spot.read(at)] = field
    return changes.with_box(layout, box, replace(box, rows=box_rows(grid)))
