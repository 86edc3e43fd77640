"""For steps that look beyond their own deposit."""

from solander.content.deposits.duplicates import Duplicate, likely_duplicates

__all__ = ["Duplicate", "likely_duplicates"]
