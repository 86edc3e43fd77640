"""The steps of a deposit."""
