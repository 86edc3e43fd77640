"""Finds the application, which lies beside this package in a checkout and inside it in a wheel."""

from importlib import import_module
from pathlib import Path
from types import ModuleType

_PACKAGE = Path(__file__).parent
_INSTALLED = (_PACKAGE / "app.py").exists()

HOME = _PACKAGE if _INSTALLED else _PACKAGE.parent


def application() -> ModuleType:
    return import_module("solander.app" if _INSTALLED else "app")
