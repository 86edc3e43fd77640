"""One module for each kind of source. Each registers a reader."""
