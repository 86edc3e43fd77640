"""Invented content: the demo university, and records in bulk for load tests."""
