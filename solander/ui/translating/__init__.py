"""Catalogs: looking words up in them, showing two at once, and keeping the shipped ones up."""
