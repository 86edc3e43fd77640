"""Copying a running repository: fetch into the data folder, merge, then import as one batch."""
