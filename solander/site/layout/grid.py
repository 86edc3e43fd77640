"""Rows of cells of pieces, while they are rearranged: a tab's boxes, or a box's fields."""

from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeVar

from .types import BoxSpec, Cell, Field, FieldCell, FieldRow, Row, Tab

T = TypeVar("T")

STEPS = {"up": -1, "down": 1, "left": -1, "right": 1}
_LAST = 10**6


class Spot(NamedTuple):
    row: int
    cell: int = 0
    place: int = 0  # in the cell

    def __str__(self) -> str:
        return "-".join(map(str, self))

    @classmethod
    def read(cls, text: str) -> "Spot":
        """Raises IndexError, as a spot that the grid lacks does."""
        parts = text.split("-")
        if len(parts) > 3 or not all(part.isdecimal() and len(part) < 6 for part in parts):
            raise IndexError(text)
        return cls(*map(int, parts))


@dataclass
class Band(Generic[T]):
    """A row, which holds cells, or a cell, which holds pieces."""

    held: list[T] = field(default_factory=list)
    style: str = ""


@dataclass
class Grid(Generic[T]):
    rows: list[Band[Band[T]]]

    def cell(self, spot: Spot) -> Band[T]:
        return self.rows[spot.row].held[spot.cell]

    def __getitem__(self, spot: Spot) -> T:
        return self.cell(spot).held[spot.place]

    def __setitem__(self, spot: Spot, piece: T) -> None:
        self.cell(spot).held[spot.place] = piece

    def add(self, piece: T, spot: Spot | None = None) -> Spot:
        """At the end of that cell, or of the last one."""
        if spot is None:
            if not (self.rows and self.rows[-1].held):
                self.add_row()
            spot = Spot(len(self.rows) - 1, len(self.rows[-1].held) - 1)
        self.cell(spot).held.append(piece)
        return spot._replace(place=len(self.cell(spot).held) - 1)

    def take(self, spot: Spot) -> T:
        """A cell or a row goes with its last piece, unless it has a style that would be lost."""
        cell, row = self.cell(spot), self.rows[spot.row]
        piece = cell.held.pop(spot.place)
        self._prune(row, cell)
        return piece

    def _prune(self, row: Band[Band[T]], cell: Band[T]) -> None:
        if not (cell.held or cell.style):
            row.held[:] = [other for other in row.held if other is not cell]
        if not (row.held or row.style):
            self.rows[:] = [other for other in self.rows if other is not row]

    def move(self, spot: Spot, target: Spot) -> Spot:
        row, cell, goal = self.rows[spot.row], self.cell(spot), self.cell(target)
        piece = cell.held.pop(spot.place)
        place = min(target.place, len(goal.held))
        goal.held.insert(place, piece)
        self._prune(row, cell)
        return next(
            Spot(r, c, place)
            for r, each in enumerate(self.rows)
            for c, one in enumerate(each.held)
            if one is goal
        )

    def step(self, spot: Spot, direction: str) -> Spot:
        """To the next place that way. Past the edge, that is a new row or a new cell."""
        step, held = STEPS[direction], self.cell(spot).held
        if direction in ("left", "right"):
            cells = self.rows[spot.row].held
            if not 0 <= spot.cell + step < len(cells):
                cells.insert(max(spot.cell + step, 0), Band())
                spot = spot._replace(cell=spot.cell + (step < 0))
            return self.move(spot, spot._replace(cell=spot.cell + step))
        if 0 <= spot.place + step < len(held):
            return self.move(spot, spot._replace(place=spot.place + step))
        if not 0 <= spot.row + step < len(self.rows):
            self.rows.insert(max(spot.row + step, 0), Band())
            spot = spot._replace(row=spot.row + (step < 0))
        cells = self.rows[spot.row + step].held
        cells[:] = cells or [Band()]
        return self.move(
            spot, Spot(spot.row + step, min(spot.cell, len(cells) - 1), 0 if step > 0 else _LAST)
        )

    def add_row(self) -> Spot:
        self.rows.append(Band([Band()]))
        return Spot(len(self.rows) - 1)

    def add_cell(self, spot: Spot) -> Spot:
        self.rows[spot.row].held.append(Band())
        return Spot(spot.row, len(self.rows[spot.row].held) - 1)

    def step_row(self, spot: Spot, direction: str) -> Spot:
        return Spot(shift(self.rows, spot.row, STEPS[direction]))

    def step_cell(self, spot: Spot, direction: str) -> Spot:
        return Spot(spot.row, shift(self.rows[spot.row].held, spot.cell, STEPS[direction]))

    def remove_cell(self, spot: Spot) -> None:
        """What it holds moves into its neighbour. A row goes with its last cell, if empty."""
        cells = self.rows[spot.row].held
        if len(cells) > 1:
            gone = cells.pop(spot.cell)
            cells[max(spot.cell - 1, 0)].held += gone.held
        elif not cells[spot.cell].held:
            del self.rows[spot.row]


def shift(pieces: list[T], index: int, step: int) -> int:
    """Moves one a step along, as far as there is room, and returns where it is now."""
    target = min(max(index + step, 0), len(pieces) - 1)
    pieces.insert(target, pieces.pop(index))
    return target


def grid_of_tab(tab: Tab) -> Grid[str]:
    return Grid(
        [Band([Band(list(c.boxes), c.style) for c in row.cells], row.style) for row in tab.rows]
    )


def tab_rows(grid: Grid[str]) -> tuple[Row, ...]:
    return tuple(
        Row(tuple(Cell(tuple(c.held), c.style) for c in row.held), row.style) for row in grid.rows
    )


def grid_of_box(box: BoxSpec) -> Grid[Field]:
    return Grid(
        [Band([Band(list(c.fields), c.style) for c in row.cells], row.style) for row in box.rows]
    )


def box_rows(grid: Grid[Field]) -> tuple[FieldRow, ...]:
    return tuple(
        FieldRow(tuple(FieldCell(tuple(c.held), c.style) for c in row.held), row.style)
        for row in grid.rows
    )
