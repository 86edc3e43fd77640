"""Bulk editing: uploads, edits from a search, merges, exports, and the batches they make."""
