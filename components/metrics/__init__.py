"""Metric types."""
