"""The URLs, one blueprint a subject. Any module here that has a `blueprint` is served."""

import pkgutil
from importlib import import_module

from flask import Flask

from . import addons, crawlers, errors, request


def register(app: Flask) -> None:
    _register_ours(app)
    addons.install(app)


def check_addon(name: str) -> None:
    """Tries its routes on a spare application: Flask cannot take half a blueprint back."""
    if addons.has_routes(name):
        _register_ours(spare := Flask("solander"))
        addons.try_out(spare)


def _register_ours(app: Flask) -> None:
    request.install(app)
    crawlers.install(app)
    errors.install(app)
    for found in pkgutil.walk_packages(__path__, f"{__name__}."):
        if blueprint := getattr(import_module(found.name), "blueprint", None):
            app.register_blueprint(blueprint)
