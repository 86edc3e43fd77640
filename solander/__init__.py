"""Solander: an institutional repository and research information system."""
