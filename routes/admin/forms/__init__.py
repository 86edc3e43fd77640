"""The designer of deposit forms."""
