"""Menus, plain pages and the trail, as one viewer gets them."""
