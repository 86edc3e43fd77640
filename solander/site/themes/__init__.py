"""Themes, and where each applies."""
