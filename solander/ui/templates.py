"""The Jinja environment: what every template can use."""

from flask import current_app
from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from solander.messages import _, ngettext
from solander.search.documents import without_markup

from . import urls
from .assets import asset_url
from .language import current_language, html_tag
from .markup import icon


def configure(environment: Environment) -> None:
    environment.undefined = StrictUndefined
    environment.trim_blocks = environment.lstrip_blocks = True
    environment.globals.update(_=_, ngettext=ngettext, icon=icon, urls=urls, asset_url=asset_url)
    environment.filters.update(
        date=lambda text: current_language().date(text) or text,
        moment=lambda text: current_language().moment(text),
        number=lambda number: current_language().number(number),
        size=file_size,
        excerpt=excerpt,
        html_tag=html_tag,
    )


def render(template: str, /, **context: object) -> Markup:
    """Without Flask's context processors, signals and copies, which each box would pay for."""
    environment = current_app.jinja_env
    found = environment.get_template(template)
    shared = environment.context_class(
        environment, environment.globals | context, template, found.blocks
    )
    try:
        return Markup("".join(found.root_render_func(shared)))
    except Exception:
        environment.handle_exception()  # raises it again, with the template's line numbers


def file_size(size: float) -> str:
    number = current_language().number
    if size < 1000:
        return ngettext("%(count)d byte", "%(count)d bytes", int(size))
    if size < 1e6:
        return _("%(size)s kB", size=number(round(size / 1e3)))
    if size < 1e9:
        return _("%(size)s MB", size=number(round(size / 1e6, 1)))
    return _("%(size)s GB", size=number(round(size / 1e9, 1)))


def excerpt(text: str, length: int = 220) -> str:
    plain = " ".join(without_markup(text[: length * 3]).split())
    return plain if len(plain) <= length else f"{plain[:length].rsplit(' ', 1)[0].rstrip('.,;:')}…"
