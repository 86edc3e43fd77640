"""What happens around every request: the viewer, the language, the guards and the headers."""

from dataclasses import dataclass

from flask import Flask, Response, g, request
from flask_login import LoginManager, UserMixin, current_user
from flask_wtf.csrf import CSRFProtect, generate_csrf
from werkzeug.routing import BaseConverter

from solander.access import ANONYMOUS, Gate, Viewer
from solander.access.viewer import viewer_with_session
from solander.ui.language import choose_language, current_language, speak

POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; font-src 'self';"
    " media-src 'self'; connect-src 'self'; frame-src 'self'; form-action 'self'; base-uri 'none';"
    " frame-ancestors 'self'"
)
VARY = "Accept-Language, Cookie, HX-Request, HX-Request-Type"
LANGUAGE_COOKIE = "language"
MEGABYTE = 1_000_000


class KeyConverter(BaseConverter):
    """A UUID, kept as text."""

    regex = r"[0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}"

    def to_python(self, value: str) -> str:
        return value.lower()


@dataclass(eq=False)
class User(UserMixin):  # type: ignore[misc]
    """Flask-Login knows an account by its session key, so a new key signs it out everywhere."""

    id: str
    viewer: Viewer


def load_user(session_key: str) -> User | None:
    viewer = viewer_with_session(session_key)
    return User(session_key, viewer) if viewer else None


def install(app: Flask) -> None:
    app.config.update(
        SESSION_COOKIE_SAMESITE="Lax",
        WTF_CSRF_TIME_LIMIT=None,  # a form stays good for as long as its session
        WTF_CSRF_SSL_STRICT=False,
        WTF_I18N_ENABLED=False,
        # The form for a paper with thousands of authors has tens of thousands of inputs.
        MAX_FORM_PARTS=200_000,
        MAX_FORM_MEMORY_SIZE=20 * MEGABYTE,
    )
    app.url_map.converters["key"] = KeyConverter
    app.jinja_env.globals["csrf_token"] = generate_csrf
    logins = LoginManager(app, add_context_processor=False)
    logins.session_protection = None
    logins.user_loader(load_user)
    app.before_request(_prepare)
    CSRFProtect(app)
    app.after_request(_finish)


def gate() -> Gate:
    found: Gate | None = g.get("gate")
    if found is None:
        signed_in = "Cookie" in request.headers and current_user.is_authenticated
        found = g.gate = Gate(current_user.viewer if signed_in else ANONYMOUS)
    return found


def is_partial() -> bool:
    """Does htmx want a fragment? Going back in history, it asks for the whole page."""
    headers = request.headers
    if kind := headers.get("HX-Request-Type"):
        return kind == "partial"
    return "HX-Request" in headers and "HX-History-Restore-Request" not in headers


def _prepare() -> None:
    if request.blueprint == "assets" or request.endpoint == "static":
        return
    viewer, site = gate().viewer, gate().site
    chosen = filter(None, (request.args.get("lang"), request.cookies.get(LANGUAGE_COOKIE)))
    speak(
        choose_language([*chosen, *request.accept_languages.values()][:10], site.labelled_languages)
    )
    request.max_content_length = MEGABYTE * (
        site.setting("uploads.max_megabytes") if viewer.signed_in else 1
    )


def _finish(response: Response) -> Response:
    headers = response.headers
    headers["X-Content-Type-Options"] = "nosniff"
    headers["Referrer-Policy"] = "strict-origin-when-cross-origin"
    headers.setdefault("Content-Security-Policy", POLICY)
    if "gate" in g:
        headers["Vary"] = VARY
        private = gate().viewer.signed_in or "csrf_token" in g
        headers["Cache-Control"] = "private, no-cache" if private else "no-cache"
        if request.args.get("lang") and response.mimetype == "text/html":
            year = 365 * 24 * 3600
            response.set_cookie(
                LANGUAGE_COOKIE, current_language().code, year, httponly=True, samesite="Lax"
            )
    return response
