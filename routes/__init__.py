"""The URLs, one blueprint a subject."""

from flask import Flask

from . import (
    account,
    assets,
    browse,
    editing,
    errors,
    files,
    history,
    items,
    links,
    request,
    search,
)
from .admin import overview, tree, withdrawal

_MODULES = (
    account,
    assets,
    browse,
    editing,
    files,
    history,
    items,
    links,
    search,
    overview,
    tree,
    withdrawal,
)


def register(app: Flask) -> None:
    request.install(app)
    errors.install(app)
    for module in _MODULES:
        app.register_blueprint(module.blueprint)
