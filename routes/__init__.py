"""The URLs, one blueprint a subject. Any module here that has a `blueprint` is served."""

import pkgutil
from importlib import import_module

from flask import Flask

from . import errors, request


def register(app: Flask) -> None:
    request.install(app)
    errors.install(app)
    for found in pkgutil.walk_packages(__path__, f"{__name__}."):
        if blueprint := getattr(import_module(found.name), "blueprint", None):
            app.register_blueprint(blueprint)
