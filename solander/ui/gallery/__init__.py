"""Every registered component, drawn from its example."""
