"""Two departures from a request's usual words: the draft's labels, and a second language."""

from flask import Blueprint, Response, after_this_request, g, request

from solander.access import Gate
from solander.access.functions import CONFIGURE, may
from solander.messages import catalog
from solander.site import Site
from solander.site.drafts import drafts
from solander.site.themes.resolution import themes_of
from solander.site.wording.locales import find_locale
from solander.ui.language import Language, current_language, speak
from solander.ui.page import Page
from solander.ui.translating.beside import Beside

from . import looks

PREVIEW = "labels-preview"

blueprint = Blueprint("wording", __name__)


@blueprint.before_app_request
def _reword() -> None:
    if (gate := g.get("gate")) is None:
        return
    arguments = request.args if gate.viewer.signed_in else ()
    if PREVIEW in arguments and request.method == "GET" and may(gate.viewer, CONFIGURE):
        _preview(gate, request.args[PREVIEW])
    if _has_second_languages(gate.site) or looks.PREVIEW in arguments:
        _speak_both(gate.site)


def _preview(gate: Gate, code: str) -> None:
    """On a site of its own, or the menus that are kept for readers would get the draft's words."""
    if locale := find_locale(code):
        labels = {key: one.document for key, one in drafts().items() if key.kind == "labels"}
        site = gate.site.with_documents(labels)
        site.stamp, gate.site = gate.site.stamp, site
        speak(Language(str(locale), str(locale)), site)


def _has_second_languages(site: Site) -> bool:
    themes = themes_of(site)
    if Beside not in themes.memo:
        names = {themes.nearest(place) for place in ("", *site.tree.nodes)}
        themes.memo[Beside] = any(themes.stack(name).theme.second_language for name in names)
    return bool(themes.memo[Beside])


def _speak_both(site: Site) -> None:
    place = site.tree.nodes.get(looks.request_place())
    second = find_locale(looks.look_of(Page("", scope=place)).second_language)
    if second is None or str(second) == current_language().interface:
        return
    beside = g.beside = Beside(site, current_language(), str(second))
    catalog.set(beside)

    @after_this_request
    def add_second(response: Response) -> Response:
        is_page = response.mimetype == "text/html" and not response.direct_passthrough
        if is_page and response.status_code == 200 and not response.is_streamed:
            text = response.get_data(as_text=True)
            if not text.startswith("<?xml"):  # whose body has it already
                response.set_data(beside.added_to(text))
        return response
