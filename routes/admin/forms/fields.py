"""A field: its settings, a group's members, and where it is used."""

from flask import Blueprint, flash, redirect
from flask.typing import ResponseReturnValue
from msgspec.structs import replace

from solander.errors import invalid
from solander.messages import _
from solander.site.deposit.changes import read_path, with_input_renamed
from solander.site.deposit.shelf import name_and_place
from solander.site.deposit.uses import inputs_of
from solander.site.deposit.validators import validators
from solander.site.documents import Key
from solander.ui.page import Link

from ..layouts.commands import command
from .desk import ADDRESSES, FIELDS, FORMS, DesignerDesk, free_name, words
from .field_form import InputForm
from .preview import preview_of
from .scope import only_form_designers

blueprint = Blueprint("form_fields", __name__)
blueprint.before_request(only_form_designers)

_ERROR_AT = {"add-shared": "shared", "add-new": "new-field", "detach": "uses"}


@blueprint.route(f"{FIELDS}/<name>", methods=["GET", "POST"])
def edit(name: str) -> ResponseReturnValue:
    desk = DesignerDesk("input", name)
    form, verb = InputForm.of(desk), command()[0]
    if desk.settle(form, lambda: form.applied(desk)):
        flash(_("Saved in the draft."))
        return redirect(desk.url(), 303)
    if verb and (onward := desk.attempt(lambda: _change(desk), _ERROR_AT.get(verb, "remove"))):
        return redirect(onward, 303)
    opened_from = desk.shelf.form(origin := desk.kept["form"])
    back = (
        Link(
            words(opened_from.label) or origin,
            desk.scope.url(FORMS, origin, **desk.kept | {"form": ""}),
        )
        if opened_from
        else Link(_("Fields of forms"), desk.scope.url(FIELDS))
    )
    return desk.show(
        "admin/forms/field.html",
        "",
        back,
        form=form,
        back=back.url,
        preview=preview_of(desk),
        uses=[(key, title, *_ways_to(desk, key)) for key, title in desk.users],
        offered=desk.fields_except(*_unfit(desk)) if desk.document.widget == "group" else [],
        validators=validators,
    )


def _ways_to(desk: DesignerDesk, user: Key) -> tuple[str, str]:
    """Its address, and what detaches a copy for it. A place below does that for itself."""
    name, place = name_and_place(user)
    here = desk.shelf.key(user.kind, name) == user
    url = desk.scope.url(ADDRESSES[user.kind], name, place=desk.scope.place if here else place)
    return url, f"detach {user.kind} {name}" if here else ""


def _unfit(desk: DesignerDesk) -> list[str]:
    """As new members of this group: those it has, and those that hold it."""
    shelf = desk.shelf
    around = (name for name in shelf.names("input") if desk.name in inputs_of(shelf, [name]))
    return [*desk.document.members, *around]


def _change(desk: DesignerDesk) -> str:
    verb, subject, argument = command()
    if verb == "remove-field":
        return desk.remove()
    if verb == "detach":
        return _detach(desk, subject, argument)
    members = list(desk.document.members)
    if verb in ("add-shared", "add-new"):
        members.append(desk.new_field() if verb == "add-new" else desk.shared_field(*_unfit(desk)))
        focus = f"member-{len(members) - 1}-open"
    elif verb == "step":
        index = read_path(subject)[0]
        target = min(max(index + {"up": -1, "down": 1}[argument], 0), len(members) - 1)
        members.insert(target, members.pop(index))
        focus = f"member-{target}-{argument}"
    elif verb == "remove":
        del members[read_path(subject)[0]]
        focus = "outline"
    else:
        raise LookupError(verb)
    desk.document = replace(desk.document, members=tuple(members))
    return desk.url(focus=focus)


def _detach(desk: DesignerDesk, kind: str, name: str) -> str:
    """One form or group gets a field of its own in place of this one, which stays as it is."""
    user = desk.shelf.key(kind, name)
    if user not in dict(desk.users):
        raise invalid("uses", _("The field is no longer used there."))
    copy = free_name(desk.scope, "input", desk.name)
    desk.along[desk.scope.key("input", copy)] = desk.document
    desk.along[desk.scope.key(kind, name)] = with_input_renamed(
        desk.site.document(user), desk.name, copy
    )
    return desk.field_url(copy, form=name if kind == "form" else desk.kept["form"], focus="uses")
