"""Menus as administrators arrange them."""
