"""Batches wait here, where no output looks, until one commit makes them visible."""
