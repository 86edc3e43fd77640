"""Finds required fields that are left to reviewers where no reviewer can fill them in."""

from collections.abc import Iterator

from .shelf import Shelf


def left_to_nobody(shelf: Shelf, form: str) -> dict[str, list[str]]:
    """By input, the names of such collections at or below the shelf's place."""
    site, found = shelf.site, dict[str, list[str]]()
    for node in site.tree.collections():
        if shelf.place in ("", *(above.uuid for above in site.tree.path(node.uuid))):
            there = Shelf(site, node.uuid)
            if there.key("form", form) == shelf.key("form", form):
                for name in dict.fromkeys(_unreached(there, form)):
                    found.setdefault(name, []).append(node.name)
    return found


def _unreached(shelf: Shelf, name: str) -> Iterator[str]:
    process, form = shelf.process(), shelf.form(name)
    types = ("", *(one for mapping in shelf.mappings for one in mapping.forms_by_type))
    mapped = set(map(shelf.form_name, types))
    showing = {}
    for step in process.steps if process else ():
        if (spec := shelf.step(step)) and spec.type == "describe":
            own = spec.options.get("form")
            if name in ({own} if own else mapped):
                showing[step] = spec.scope
    edited = any(
        scope != "deposit" and (stage.steps is None or step in stage.steps)
        for step, scope in showing.items()
        for stage in shelf.mapped("review") or ()
    )
    if form and showing and not edited:
        for one in form.inputs:
            yield from _for_reviewers(shelf, one, set(showing.values()) == {"review"}, ())


def _for_reviewers(shelf: Shelf, name: str, theirs: bool, groups: tuple[str, ...]) -> Iterator[str]:
    if name not in groups and (one := shelf.input(name)):
        theirs = theirs or one.scope == "review"
        if theirs and one.required and not one.default:
            yield name
        for member in one.members:
            yield from _for_reviewers(shelf, member, theirs, (*groups, name))
