"""Box types."""
