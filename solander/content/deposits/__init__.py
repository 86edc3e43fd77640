"""Deposits, from their first page to the item that they become."""
