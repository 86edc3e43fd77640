import random

from solander.site.layout.grid import STEPS, Grid, Spot


def test_no_step_or_move_loses_a_piece_and_each_says_where_it_went():
    rng, grid = random.Random(6), Grid([])
    for piece in range(7):
        grid.add(piece)
    for _ in range(3000):
        spots = [
            Spot(r, c, p)
            for r, row in enumerate(grid.rows)
            for c, cell in enumerate(row.held)
            for p in range(len(cell.held))
        ]
        spot = rng.choice(spots)
        piece = grid[spot]
        assert sorted(grid[one] for one in spots) == list(range(7))
        assert all(cell.held for row in grid.rows for cell in row.held)
        moved = (
            grid.step(spot, rng.choice(list(STEPS)))
            if rng.random() < 0.7
            else grid.move(spot, rng.choice(spots))
        )
        assert grid[moved] == piece
        if rng.random() < 0.05:
            grid.remove_cell(moved)
