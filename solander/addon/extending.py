"""Joining in with the application."""

from solander.registry.hooks import hook
from solander.site.settings import setting
from solander.store.secrets import secret
from solander.ui.assets import add_static, needs, static_url
from solander.ui.boxes import Frame, container
from solander.ui.language import add_catalogs
from solander.ui.overlays import add_templates, template_function
from solander.ui.page import Link, Page, admin_page

__all__ = [
    "Frame",
    "Link",
    "Page",
    "add_catalogs",
    "add_static",
    "add_templates",
    "admin_page",
    "container",
    "hook",
    "needs",
    "secret",
    "setting",
    "static_url",
    "template_function",
]
