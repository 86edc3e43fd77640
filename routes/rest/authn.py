"""Signing in and out, with the login form's methods and throttle."""

from flask import Response, request

from solander.access.audit import SIGN_IN, audit
from solander.access.bearers import begin, issue
from solander.access.methods import PasswordMethod, SignInFailed, Unavailable, enabled_methods
from solander.access.sessions import close_session
from solander.access.signin import WINDOW, Throttled
from solander.content.admission import admit, check_password, noting_failure
from solander.formats.rest.hal import Many, Resource
from solander.formats.rest.people import eperson_resource, group_resource
from solander.messages import N_

from ..attempts import client
from ..request import gate
from .api import CHALLENGE, answer, api_blueprint, bearer, failure, no_content
from .csrf import GIVEN, SENT, is_confirmed, with_token

blueprint = api_blueprint("authn")


@blueprint.get("/security/csrf")
def csrf() -> Response:
    return with_token(no_content(), renew=True)


@blueprint.get("/authn")
def index() -> Response:
    links = {name: f"authn/{name}" for name in ("login", "logout", "status", "shortlivedtokens")}
    return answer(Resource("authn", {"type": "authn"}, links=links))


@blueprint.get("/authn/status")
def status() -> Response:
    viewer = gate().viewer
    body = {"id": None, "okay": True, "authenticated": viewer.signed_in, "type": "status"}
    if not viewer.signed_in:
        response = answer(Resource("authn/status", body))
        response.headers["WWW-Authenticate"] = CHALLENGE
        return with_token(response)
    person = eperson_resource(viewer)
    related, links = {"eperson": lambda: person}, {"eperson": person.path}
    return with_token(answer(Resource("authn/status", body, related, links, ("eperson",))))


@blueprint.get("/authn/status/specialGroups")
def special_groups() -> Response:
    """DSpace's groups by network address or way of signing in. Ours are ordinary groups."""
    return answer(Many("specialGroups", (), group_resource))


@blueprint.post("/authn/login")
def login() -> Response:
    """With a token and no name, it renews the token."""
    if "user" not in request.form and (known := bearer()) and not known.short:
        # A personal token is its own renewal, and must not outlive being revoked.
        return _signed_in(issue(known) if known.ticket else request.headers["Authorization"])
    if not is_confirmed():
        message = f"Access is denied. Invalid CSRF token. Send the {GIVEN} header back as {SENT}."
        return with_token(failure(403, message))
    try:
        session = begin(_admitted())
    except Throttled as error:
        response = failure(429, str(error))
        response.headers["Retry-After"] = str(WINDOW)
        return response
    except SignInFailed as error:
        return failure(503 if isinstance(error, Unavailable) else 401, str(error))
    return _signed_in(issue(session)) if session else failure(401, "The account has just changed.")


def _admitted() -> str:
    """The account's session key."""
    methods = enabled_methods(gate().site, PasswordMethod)
    name, password = request.form.get("user", ""), request.form.get("password", "")
    if not methods:
        raise SignInFailed("This site takes no passwords. Send a personal token.")
    if not (name.strip() and password):
        raise SignInFailed("Send user and password as a form, or a token that is still good.")
    method, proof = check_password(methods, name, password, client())
    with noting_failure(method, client()):
        return admit(method, proof, client())


def _signed_in(token: str) -> Response:
    response = with_token(no_content(200), renew=True)
    response.headers["Authorization"] = f"Bearer {token.split()[-1]}"
    return response


@blueprint.post("/authn/logout")
def logout() -> Response:
    """Ends the token's own session, and never a browser's."""
    if (known := bearer()) and known.ticket and not known.short:
        close_session(known.ticket)
        audit(known.viewer, SIGN_IN, N_("Signed out"), known.viewer.uuid, client())
    return with_token(no_content())


@blueprint.post("/authn/shortlivedtokens")
def short_lived_token() -> Response:
    known = bearer()
    if known is None or known.short:
        return failure(401, "Send the token from authn/login, or a personal token.")
    body = {"token": issue(known, short=True), "type": "shortlivedtoken"}
    return with_token(answer(Resource("authn/shortlivedtokens", body)))
