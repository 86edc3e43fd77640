"""A form's pages and what stands on them."""

from collections.abc import Callable
from typing import Any

from flask import Blueprint, flash, redirect, request
from flask.typing import ResponseReturnValue
from msgspec.structs import replace

from solander.errors import invalid
from solander.messages import _
from solander.site.conditions import problem_with
from solander.site.deposit.changes import Outline, Path, can_hold, path_text, read_path
from solander.site.deposit.differences import KIND_NAMES, shortened
from solander.site.deposit.types import Block, FormPage
from solander.site.deposit.uses import inputs_of
from solander.ui.markup import sanitised

from ..layouts.commands import command, typed
from .desk import FORMS, DesignerDesk, words
from .preview import preview_of
from .scope import only_form_designers

blueprint = Blueprint("form_outline", __name__, url_prefix=f"{FORMS}/<name>")
blueprint.before_request(only_form_designers)

STRUCTURE: dict[str, Any] = {
    kind: kind for kind in ("fieldset", "row", "tabs", "section", "info", "html")
}
_ERROR_AT = {
    "add-shared": "shared",
    "add-new": "new-field",
    "add-block": "block-text",
    "remove-form": "remove",
}


class FormDesk(DesignerDesk):
    def __init__(self, name: str) -> None:
        super().__init__("form", name)
        self.outline = Outline(replace(self.document, pages=self.document.pages or (FormPage(),)))
        numbers = {str(index + 1): index for index in range(len(self.outline.pages))}
        self.page = numbers.get(self.kept["page"], 0)

    def part_title(self, path: Path) -> str:
        part = (branch := self.outline.at(path)).part
        if isinstance(part, FormPage):
            return words(part.heading) or _("Page %(number)d", number=path[0] + 1)
        if part.kind == "input":
            return self.field_title(part.input)
        if text := sanitised(words(part.text)).striptags():
            return shortened(text)
        alike = [
            p for p, one in self.outline.pages[path[0]].walk(path[:1]) if one.kind == part.kind
        ]
        return f"{_(KIND_NAMES[branch.kind])} {alike.index(path) + 1}"

    def containers(self) -> list[tuple[str, str]]:
        """On the open page, where a field can be added."""
        found = self.outline.pages[self.page].walk((self.page,))
        return [
            (path_text(path), " › ".join(self.part_title(path[: n + 1]) for n in range(len(path))))
            for path, branch in found
            if can_hold(branch.kind, "input")
        ]

    def announcement(self) -> str:
        """For a screen reader, after a change."""
        spots = {path_text(path): path for path, _branch in self.outline.walk() if path[1:]}
        if path := spots.get(self.focus.removeprefix("piece-").rpartition("-")[0]):
            within = self.part_title(path[:-1])
            return _("Place %(place)d in %(name)s", place=path[-1] + 1, name=within)
        return super().announcement()


@blueprint.route("", methods=["GET", "POST"])
def edit(name: str) -> ResponseReturnValue:
    desk = FormDesk(name)
    if request.method == "POST":
        verb = command()[0]
        if onward := desk.attempt(lambda: _change(desk), _ERROR_AT.get(verb, "outline")):
            if verb == "remove-form":
                flash(_("Saved in the draft."))
            return redirect(onward, 303)
        desk.outline = FormDesk(name).outline  # without what the failed change did to it
    return desk.show(
        "admin/forms/form.html",
        preview=preview_of(desk),
        kinds=KIND_NAMES,
        can_hold=can_hold,
        structure=STRUCTURE,
        offered=desk.fields_except(*inputs_of(desk.shelf, desk.document.inputs)),
        into=request.values.get("into", ""),
        adding=request.args.get("adding", ""),
    )


def _change(desk: FormDesk) -> str:
    verb, subject, argument = command()
    if verb == "remove-form":
        return desk.remove()
    if verb == "remove-rule":
        rules = list(desk.document.rules)
        del rules[read_path(subject)[0]]
        desk.document = replace(desk.document, rules=tuple(rules))
        return desk.url(focus="add-rule")
    if verb in _ADDERS:
        path, shown = _add(desk, verb)
    else:
        path, focus = _rearrange(desk, verb, subject, argument)
        shown = {"focus": focus}
    desk.document = desk.outline.form()
    return desk.url(page=str(path[0] + 1), **shown)


def _add(desk: FormDesk, verb: str) -> tuple[Path, dict[str, str]]:
    """What is added next goes into the same container, or into the one that was just made."""
    into = read_path(request.form.get("into") or str(desk.page))
    path = desk.outline.add(into, _ADDERS[verb](desk))
    made = desk.outline.at(path).walk(path)
    following = next((one for one, branch in made if can_hold(branch.kind, "input")), into)
    return path, {
        "focus": f"piece-{path_text(path)}-open",
        "into": path_text(following),
        "adding": verb,
    }


def _structure(_desk: FormDesk) -> Block:
    kind, text = STRUCTURE[typed("kind")], typed("text")
    if kind == "row":
        return Block(kind)
    if not text:
        raise invalid("block-text", _("Fill this in."))
    if kind == "section":
        if problem := problem_with(text):
            raise invalid("block-text", problem)
        return Block(kind, condition=text)
    return (
        Block(kind, blocks=(Block("tab", text=text),)) if kind == "tabs" else Block(kind, text=text)
    )


_ADDERS: dict[str, Callable[[FormDesk], Block]] = {
    "add-shared": lambda desk: Block(
        input=desk.shared_field(*inputs_of(desk.shelf, desk.document.inputs))
    ),
    "add-new": lambda desk: Block(input=desk.new_field()),
    "add-block": _structure,
}


def _rearrange(desk: FormDesk, verb: str, subject: str, argument: str) -> tuple[Path, str]:
    """Returns a path on the page to show, and the id of what gets the focus."""
    outline = desk.outline
    if verb == "add-page":
        path = outline.add_page(typed("heading"))
        return path, f"to-page-{path[0] + 1}"
    path = read_path(subject)
    if verb == "remove":
        outline.remove(path)
        return (path if path[1:] else (max(path[0] - 1, 0),)), "outline"
    if verb == "step" and not path[1:]:
        return outline.step(path, argument), f"page-{argument}"
    if verb == "step":
        path = outline.step(path, argument)
        return path, f"piece-{path_text(path)}-{argument if argument in ('up', 'down') else 'open'}"
    if verb == "move":
        target = read_path(argument)
        path = outline.move(path, target[:-1], target[-1])
    elif verb == "send":
        path = outline.move(path, read_path(typed("to")))
    elif verb == "add-tab":
        path = outline.add(path, Block("tab", text=_("New tab")))
    else:
        raise LookupError(verb)
    return path, f"piece-{path_text(path)}-open"
