"""The buttons that the grid of a tab and the grid of a box have in common."""

from typing import Any

from flask import request

from solander.site.layout.grid import Grid, Spot

from ...forms import tidy


def command() -> tuple[str, str, str]:
    """A button's value: what to do, to what, and how."""
    verb, subject, argument = [*request.form.get("do", "").split(" ", 2), "", ""][:3]
    return verb, subject, argument


def typed(name: str) -> str:
    return tidy(request.form.get(name))


def rearrange(grid: Grid[Any], verb: str, subject: str, argument: str) -> str:
    """Returns the id of what gets the focus next. An unknown command raises LookupError."""
    if verb == "add-row":
        return f"add-{grid.add_row()}"
    spot = Spot.read(subject)
    if verb == "step":
        return f"piece-{grid.step(spot, argument)}-{argument}"
    if verb == "move":
        return f"piece-{grid.move(spot, Spot.read(argument))}-open"
    if verb == "step-row":
        return f"row-{grid.step_row(spot, argument)}-{argument}"
    if verb == "step-cell":
        return f"cell-{grid.step_cell(spot, argument)}-{argument}"
    if verb == "add-cell":
        return f"add-{grid.add_cell(spot)}"
    if verb == "style-row":
        grid.rows[spot.row].style = typed("style")
    elif verb == "style-cell":
        grid.cell(spot).style = " ".join(filter(None, (typed("width"), typed("style"))))
    else:
        {"remove": grid.take, "remove-cell": grid.remove_cell}[verb](spot)
        return "grid"
    return f"{verb}-{spot}"
