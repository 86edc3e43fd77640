"""Bulk editing in the browser: its jobs, and what its pages show of a batch."""
