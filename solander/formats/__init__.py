"""Readers and writers, one module a format: from bytes to plain records, and back."""
