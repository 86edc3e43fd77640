"""The editors of menus, plain pages and the notice."""
