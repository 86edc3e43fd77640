"""Jinja, less the work that it repeats for each of a page's hundreds of calls and values."""

from collections.abc import Callable, Mapping, MutableMapping
from functools import cache
from types import FunctionType, MethodType
from typing import Any

from flask.sansio.app import App
from flask.templating import Environment as FlaskEnvironment
from jinja2 import Template as JinjaTemplate
from jinja2 import nodes
from jinja2.compiler import CodeGenerator as JinjaGenerator
from jinja2.compiler import Frame, optimizeconst
from jinja2.runtime import BlockReference
from jinja2.runtime import Context as JinjaContext
from markupsafe import Markup, escape

_PLAIN = (FunctionType, type(cache(len)), BlockReference)  # Jinja need not look into these


def escaped(value: Any) -> str:
    """The text that `escape` gives, which is made a Markup only where something has to change."""
    if type(value) is str:
        if not ("&" in value or "<" in value or ">" in value or '"' in value or "'" in value):
            return value
    elif type(value) is Markup:
        return value
    return escape(value)


class CodeGenerator(JinjaGenerator):
    def visit_Template(self, node: nodes.Template, frame: Frame | None = None) -> None:  # noqa: N802
        self.writeline(f"from {__name__} import escaped")
        super().visit_Template(node, frame)

    def _output_child_pre(self, node: nodes.Expr, frame: Frame, finalize: Any) -> None:
        if frame.eval_ctx.autoescape and not frame.eval_ctx.volatile and finalize.src is None:
            self.write("escaped(")
        else:
            super()._output_child_pre(node, frame, finalize)

    @optimizeconst
    def visit_Getattr(self, node: nodes.Getattr, frame: Frame) -> None:  # noqa: N802
        """`a.b` asks the environment only if `a` has no such attribute."""
        owner, found, name = self.temporary_identifier(), self.temporary_identifier(), node.attr
        self.write(f"({found} if ({found} := getattr({owner} := ")
        self.visit(node.node, frame)
        self.write(f", {name!r}, missing)) is not missing")
        self.write(f" else environment.getitem({owner}, {name!r}))")


class Context(JinjaContext):
    def call(self, function: Callable[..., Any], /, *args: Any, **named: Any) -> Any:
        plain = function.__func__ if type(function) is MethodType else function
        if type(plain) not in _PLAIN or hasattr(plain, "jinja_pass_arg"):
            return super().call(function, *args, **named)
        if named:
            named.pop("_block_vars", None)
            named.pop("_loop_vars", None)
        return function(*args, **named)


class Template(JinjaTemplate):
    def new_context(
        self,
        vars: dict[str, Any] | None = None,
        shared: bool = False,
        locals: Mapping[str, Any] | None = None,
    ) -> JinjaContext:
        """An include need not list the globals that every template has."""
        environment = self.environment
        if vars and shared and not locals and self.globals is environment.globals:
            return Context(environment, vars, self.name, self.blocks)
        return super().new_context(vars, shared, locals)


class Environment(FlaskEnvironment):
    code_generator_class = CodeGenerator
    context_class = Context
    template_class = Template

    def __init__(self, app: App, **options: Any) -> None:
        """Templates are few, so all are kept: a cache with a limit takes a lock for each use."""
        super().__init__(app, **{"cache_size": -1} | options)

    def make_globals(self, d: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        """A chain of maps is slow to copy, which each include and import does."""
        return super().make_globals(d) if d else self.globals
