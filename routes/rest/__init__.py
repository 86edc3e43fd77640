"""DSpace's REST API, for reading. See docs/rest.md."""
