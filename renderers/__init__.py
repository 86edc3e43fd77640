"""Renderings: ways to draw one field. Importing a module registers what it holds."""
