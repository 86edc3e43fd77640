"""Joining in with the application."""

from solander.registry.hooks import hook
from solander.site.settings import setting
from solander.ui.page import Link

__all__ = ["Link", "hook", "setting"]
