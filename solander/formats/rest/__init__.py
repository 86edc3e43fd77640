"""DSpace's REST API: what its parameters mean, and the shapes of its answers."""
