"""Inputs of edit forms."""
