"""Jinja, less the work that it repeats for each of a page's hundreds of calls and values."""

from collections.abc import Callable, MutableMapping
from types import FunctionType, MethodType
from typing import Any

from flask.templating import Environment as FlaskEnvironment
from jinja2.runtime import Context as JinjaContext


class Context(JinjaContext):
    def call(self, function: Callable[..., Any], /, *args: Any, **named: Any) -> Any:
        plain = function.__func__ if type(function) is MethodType else function
        if type(plain) is not FunctionType or "jinja_pass_arg" in plain.__dict__:
            return super().call(function, *args, **named)
        if named:
            named.pop("_block_vars", None)
            named.pop("_loop_vars", None)
        return function(*args, **named)


class Environment(FlaskEnvironment):
    context_class = Context

    def make_globals(self, d: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        """A chain of maps is slow to copy, which each include and import does."""
        return super().make_globals(d) if d else self.globals
