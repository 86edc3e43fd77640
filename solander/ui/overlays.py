"""Add-ons' and themes' templates, laid over ours, and the functions that add-ons give them."""

import traceback
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import TypeVar
from weakref import WeakKeyDictionary

from jinja2 import BaseLoader, Environment, FileSystemLoader, TemplateNotFound

from solander.home import HOME
from solander.registry import Registry
from solander.registry.names import owners
from solander.site.themes.folders import Folder

from .assets import files_in

OURS = "solander:"  # before a name: our template, also where an add-on has replaced it
FOLDER = HOME / "templates"

Function = TypeVar("Function", bound=Callable[..., object])

added_templates: Registry[Path] = Registry("template")
template_functions: Registry[Callable[..., object]] = Registry("template function")
_environments: WeakKeyDictionary[Environment, set[str]] = WeakKeyDictionary()  # with added names


def add_templates(folder: str | Path, *, replace: bool = False) -> None:
    """Each is read at once, so that a slip shows at start and not on a reader's page."""
    for name, path in files_in(folder).items():
        if not name.endswith((".html", ".xml", ".svg")):
            raise ValueError(f"{path} would not escape its values. End its name in .html.")
        if (FOLDER / name).exists() and not replace:
            raise ValueError(f"The template {name!r} exists. Pass replace=True to replace it.")
        _spare().compile(path.read_text(encoding="utf-8"), name, str(path))
        added_templates.add(name, path, replace=replace)


def template_function(function: Function) -> Function:
    """Lets templates call it by its name."""
    if function.__name__ in {*_spare().globals, "csrf_token", "request", "url_for"}:
        raise ValueError(f"Templates already have a {function.__name__!r}.")
    template_functions.add(function.__name__, function)
    return function


@lru_cache(maxsize=1)
def _spare() -> Environment:
    """Commands load add-ons too, and have no application."""
    from .templates import configure

    configure(environment := Environment(autoescape=True))
    del _environments[environment]
    for name in template_functions:
        del environment.globals[name]
    return environment


class Loader(FileSystemLoader):
    def __init__(self, added: dict[str, Path]) -> None:
        super().__init__(FOLDER)
        self.added = added

    def get_source(
        self, environment: Environment, template: str
    ) -> tuple[str, str, Callable[[], bool]]:
        path = self.added.get(template)
        if path is None or not path.is_file():
            return super().get_source(environment, template.removeprefix(OURS))
        return FileSystemLoader(path.parent).get_source(environment, path.name)

    def list_templates(self) -> list[str]:
        return sorted({*super().list_templates(), *self.added})


def attach(environment: Environment) -> None:
    _environments[environment] = set()
    _renew(environment)


def _renew(environment: Environment) -> None:
    """Jinja caches by loader, so a new one leaves behind all that the old one compiled."""
    environment.globals.update(template_functions.items())
    for name in _environments[environment] - set(template_functions):
        del environment.globals[name]
    _environments[environment] = set(template_functions)
    added = dict(added_templates.items())
    if getattr(environment.loader, "added", None) != added:
        environment.loader = Loader(added)
        if environment.cache:
            environment.cache.clear()


def _renew_all() -> None:
    for environment in list(_environments):
        _renew(environment)


owners.watchers.append(_renew_all)


def can_do_without(template: str, error: Exception) -> bool:
    """Did it fail in an add-on's template, and do we have one of our own?"""
    theirs = set(map(str, added_templates.values()))
    frames = traceback.walk_tb(error.__traceback__)
    blamed = any(frame.f_code.co_filename in theirs for frame, _line in frames)
    return blamed and (FOLDER / template).is_file()


@lru_cache(maxsize=1)
def without_addons(environment: Environment) -> Environment:
    return environment.overlay(loader=Loader({}))


def themed(environment: Environment, folders: tuple[Folder, ...]) -> Environment:
    return _themed(environment, environment.loader, folders)


@lru_cache(maxsize=32)
def _themed(
    environment: Environment, below: BaseLoader, folders: tuple[Folder, ...]
) -> Environment:
    templates = dict(getattr(below, "added", {}))
    for folder in folders:
        templates |= folder.templates
    return environment.overlay(loader=Loader(templates))


def is_fault_of(folders: tuple[Folder, ...], error: Exception) -> bool:
    theirs = {str(path) for folder in folders for path in folder.templates.values()}
    files = {frame.f_code.co_filename for frame, _line in traceback.walk_tb(error.__traceback__)}
    return isinstance(error, TemplateNotFound | UnicodeError) or not theirs.isdisjoint(files)
