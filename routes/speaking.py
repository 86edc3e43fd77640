"""Which language a request is answered in."""

from flask import request

from solander.site import Site
from solander.ui.language import choose_language, speak

LANGUAGE_COOKIE = "language"


def speak_to_reader(site: Site) -> None:
    chosen = filter(None, (request.args.get("lang"), request.cookies.get(LANGUAGE_COOKIE)))
    wishes = [*chosen, *request.accept_languages.values()]
    speak(choose_language(wishes[:10], site.labelled_languages))
