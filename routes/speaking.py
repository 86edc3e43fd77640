"""Which language a request is answered in."""

from flask import Blueprint, request

from solander.messages import npgettext, pgettext
from solander.site import Site
from solander.ui.language import choose_language, speak

LANGUAGE_COOKIE = "language"

blueprint = Blueprint("speaking", __name__)
blueprint.add_app_template_global(pgettext)
blueprint.add_app_template_global(npgettext)


def speak_to_reader(site: Site) -> None:
    chosen = filter(None, (request.args.get("lang"), request.cookies.get(LANGUAGE_COOKIE)))
    wishes = [*chosen, *request.accept_languages.values()]
    speak(choose_language(wishes[:10], site.labelled_languages))
