"""What each subject tells the walks about its own routes. A module here may have any of:

AUDIENCES    markers of its own, and who may see each
build        (world): adds to the world
choices      (world, rule): values for its rules' arguments, by how the rules begin
questions    (world, url): query strings to add
asking       (world, word): addresses that look for a word
MADE_UP      rules that must refuse a made-up address
changes      (world): a Change for each of its rules that change something
EXCEPTIONS   rules that take a POST from anyone: the reason, and the test that guards each
WITHOUT_CSRF those of them that need no CSRF token
"""

import pkgutil
from importlib import import_module


def offered(name):
    modules = (import_module(one.name) for one in pkgutil.iter_modules(__path__, f"{__name__}."))
    return [getattr(module, name) for module in modules if hasattr(module, name)]


def merged(name):
    return {key: value for part in offered(name) for key, value in part.items()}


def joined(name):
    return {one for part in offered(name) for one in part}
