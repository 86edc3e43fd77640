"""Serves add-ons' routes and calls their hooks. Without add-ons, none of it runs."""

import logging
from collections.abc import Callable
from functools import cache, partial
from typing import Any

from flask import Blueprint, Flask, Response, g, request, request_started
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException
from werkzeug.routing import Map

from solander.addon import loading
from solander.addon.routing import (
    AFTER_REQUEST,
    PAGE_FOOT,
    PAGE_HEAD,
    Shell,
    View,
    blueprints,
    replaced_routes,
)
from solander.errors import SolanderError
from solander.registry.hooks import Hook
from solander.registry.names import owners
from solander.site import current_site
from solander.ui.markup import join

from .item_page import page_of, scene_of
from .request import gate, is_partial
from .shell import render_page

log = logging.getLogger(__name__)


def has_routes(owner: str) -> bool:
    return any(entry[0] == owner for entry in (*blueprints.entries(), *replaced_routes.entries()))


def try_out(spare: Flask) -> None:
    """Raises if the routes of the add-ons that are loaded so far cannot be served."""
    for _owner, _name, added in blueprints.entries():
        taken, reach = _addresses(spare), _reach(spare)
        _register(spare, added)
        if reach != _reach(spare) or added.template_folder:
            raise ValueError(
                f"The blueprint {added.name!r} changes the whole application, which could not be"
                " switched off. Use hook, add_templates or template_function."
            )
        for (rule, method), endpoint in _addresses(spare).items():
            if taken.get((rule, method), endpoint) != endpoint:
                other = taken[rule, method]
                raise ValueError(f"{method} {rule} exists. Use replace_route({other!r}).")
    for endpoint in replaced_routes:
        if endpoint not in spare.view_functions:
            known = ", ".join(sorted(spare.view_functions))
            raise ValueError(f"There is no endpoint {endpoint!r}. There are: {known}.")


def _addresses(app: Flask) -> dict[tuple[str, str], str]:
    return {
        (rule.rule, method): endpoint
        for endpoint in app.view_functions
        for rule in app.url_map.iter_rules()
        if rule.endpoint == endpoint
        for method in (rule.methods or set()) - {"HEAD", "OPTIONS"}
    }


def _reach(app: Flask) -> list[object]:
    """All that a blueprint can add for every request, and not only for its own."""
    functions: list[dict[Any, Any]] = [
        app.before_request_funcs,
        app.after_request_funcs,
        app.teardown_request_funcs,
        app.url_value_preprocessors,
        app.url_default_functions,
        app.template_context_processors,
    ]
    jinja = app.jinja_env
    return [
        *(list(each.get(None, ())) for each in functions),
        {code: dict(handlers) for code, handlers in app.error_handler_spec[None].items()},
        *map(dict, (jinja.filters, jinja.tests, jinja.globals)),
    ]


def _register(app: Flask, added: Blueprint) -> list[str]:
    """Returns the new endpoints."""
    before = set(app.view_functions)
    app.register_blueprint(added)
    return [endpoint for endpoint in app.view_functions if endpoint not in before]


def install(app: Flask) -> None:
    app.extensions["solander.shell"] = Shell(gate, is_partial, scene_of, page_of, render_page)
    if not loading.addons:
        return
    owner_of = {
        endpoint: owner
        for owner, _name, added in blueprints.entries()
        for endpoint in _register(app, added)
    }
    for endpoint in {name for _owner, name, _view in replaced_routes.entries()}:
        app.view_functions[endpoint] = _replaceable(endpoint, app.view_functions[endpoint])
    app.extensions["solander.routes"] = cache(partial(_routes_without, app.url_map, owner_of))
    # The signal comes before Flask picks the blueprint whose guards it runs.
    request_started.connect(_follow, app)
    app.after_request_funcs[None].insert(0, _call_hooks)  # the first runs last, after our headers


def _follow(app: Flask) -> None:
    is_asset = request.blueprint == "assets" or request.endpoint == "static"
    loading.follow(current_site() if is_asset else gate().site)
    if owners.off and (routes := app.extensions["solander.routes"](owners.off)):
        request.url_rule = request.view_args = request.routing_exception = None
        try:
            found = routes.bind_to_environ(request.environ).match(return_rule=True)
            request.url_rule, request.view_args = found
        except HTTPException as error:
            request.routing_exception = error


def _routes_without(routes: Map, owner_of: dict[str, str], off: frozenset[str]) -> Map | None:
    """The URLs as if those add-ons had never been there. None if that is no change."""
    if off.isdisjoint(owner_of.values()):
        return None
    fewer = Map(converters=routes.converters)
    for rule in routes.iter_rules():
        if owner_of.get(rule.endpoint) not in off:
            fewer.add(copy := rule.empty())
            automatic = getattr(rule, "provide_automatic_options", False)
            copy.provide_automatic_options = automatic  # type: ignore[attr-defined]
    return fewer


def _replaceable(endpoint: str, ours: Callable[..., Any]) -> View:
    def view(**arguments: object) -> ResponseReturnValue:
        newest: View = ours
        for replacement in replaced_routes.layers(endpoint):
            newest = partial(_instead, replacement, newest)
        return newest(**arguments)

    view.__module__, view.__name__ = ours.__module__, ours.__name__  # CSRF exemptions go by these
    return view


def _instead(replacement: View, replaced: View, /, **arguments: object) -> ResponseReturnValue:
    try:
        answer = replacement(replaced, **arguments)
        if answer is None:
            raise TypeError("The view returned nothing.")
    except (HTTPException, SolanderError):
        raise
    except Exception:
        if request.method not in ("GET", "HEAD"):
            raise  # it may have changed something, which must not happen twice
        log.exception("An add-on's version of the route %s failed", request.endpoint)
        return replaced(**arguments)
    return answer


def _call_hooks(response: Response) -> Response:
    if "gate" not in g:
        return response
    if (PAGE_HEAD.listeners or PAGE_FOOT.listeners) and _is_page(response):
        page = response.get_data(as_text=True)
        response.set_data(_insert(PAGE_FOOT, _insert(PAGE_HEAD, page, "</head>"), "</footer>"))
    AFTER_REQUEST.call(gate=gate(), response=response)
    return response


def _is_page(response: Response) -> bool:
    if response.mimetype != "text/html" or response.direct_passthrough or response.is_streamed:
        return False
    return response.get_data()[:64].lstrip().lower().startswith(b"<!doctype html>")


def _insert(hook: Hook, page: str, end_tag: str) -> str:
    """Into the finished page, so that it also works with a shell that an add-on has replaced."""
    parts: list[str] = []
    hook.call(gate=gate(), parts=parts)
    before, found, after = page.rpartition(end_tag)
    return "".join((before, join(parts), found, after)) if found else page
