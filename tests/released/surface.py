"""The public names of whichever Solander is imported."""

import inspect
import re

import click

from solander import addon
from solander.cli import cli
from solander.site.settings import settings


def surface(app):
    return {
        "commands": sorted(_commands(cli, "solander")),
        "routes": sorted(_routes(app)),
        "settings": sorted(settings),
        "addon": sorted(_addon()),
    }


def _commands(command, name):
    yield name
    for option in command.params:
        if isinstance(option, click.Option):
            yield from (f"{name} {flag}" for flag in (*option.opts, *option.secondary_opts))
    for below, one in getattr(command, "commands", {}).items():
        yield from _commands(one, f"{name} {below}")


def _routes(app):
    return {
        f"{method} {re.sub('<[^>]*>', '<>', rule.rule)}"
        for rule in app.url_map.iter_rules()
        for method in rule.methods - {"HEAD", "OPTIONS"}
    }


def _addon():
    """With each function's arguments, and the places of those that can be given by place."""
    for name, offered in vars(addon).items():
        if name.startswith("_") or inspect.ismodule(offered):
            continue
        yield name
        if inspect.isfunction(inspect.unwrap(offered)):
            for place, one in enumerate(inspect.signature(offered).parameters.values()):
                yield f"{name}({one.name})"
                if one.kind is not one.KEYWORD_ONLY and one.kind is not one.VAR_KEYWORD:
                    yield f"{name}({place}: {one.name})"
