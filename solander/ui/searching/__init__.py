"""The search page: its address, facets, passages and advice."""
