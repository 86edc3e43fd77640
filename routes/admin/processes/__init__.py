"""The designer of deposit processes, their steps, and where they apply."""
