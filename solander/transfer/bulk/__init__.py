"""The batches that people ask for in the browser: uploads, edits of a search's hits, merges."""
