"""The form that edits an item: one box of it in place, or all of it on a page."""
