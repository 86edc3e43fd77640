"""Changes to many stored items at once, each staged as a batch."""
