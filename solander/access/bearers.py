"""The tokens of the REST API: JSON Web Tokens with DSpace's claims, and personal tokens.

A signed one names what it came from, a session or a personal token, and dies with that.
"""

import time
from dataclasses import dataclass
from typing import Any

from solander.store.database import run
from solander.store.folder import data_folder

from .sessions import digest, is_open, open_session
from .tokens import PREFIX, viewer_with_digest
from .viewer import Viewer, viewer_of, viewer_with_session

LIFETIME = 30 * 60
SHORT_LIFETIME = 30  # of one that may travel in an address


@dataclass(frozen=True)
class Bearer:
    viewer: Viewer
    ticket: str = ""  # of its session
    personal: str = ""  # or else the digest of its personal token
    short: bool = False


def begin(session_key: str) -> Bearer | None:
    viewer = viewer_with_session(session_key)
    return Bearer(viewer, open_session()) if viewer else None


def issue(bearer: Bearer, *, short: bool = False) -> str:
    from joserfc import jwt

    claims = {
        "eid": bearer.viewer.uuid,
        "sg": [],
        "exp": int(time.time()) + (SHORT_LIFETIME if short else LIFETIME),
        "key": _mark(bearer.viewer.uuid),
        "ticket": bearer.ticket,
        "personal": bearer.personal,
        "short": short,
    }
    return jwt.encode({"alg": "HS256"}, claims, _key())


def bearer_of(token: str) -> Bearer | None:
    if token.startswith(PREFIX):
        viewer = viewer_with_digest(digest(token))
        return Bearer(viewer, personal=digest(token)) if viewer else None
    claims = _claims(token)
    if not claims or claims["exp"] <= time.time() or claims["key"] != _mark(claims["eid"]):
        return None
    if claims["personal"]:
        viewer = viewer_with_digest(claims["personal"])
    else:
        viewer = viewer_of(claims["eid"]) if is_open(claims["ticket"]) else None
    return Bearer(viewer, claims["ticket"], claims["personal"], claims["short"]) if viewer else None


def _claims(token: str) -> dict[str, Any] | None:
    from joserfc import jwt
    from joserfc.errors import JoseError

    try:
        return jwt.decode(token, _key(), ["HS256"]).claims
    except (JoseError, ValueError, TypeError):
        return None


def _mark(account: str) -> str:
    """Changes when the account is signed out everywhere."""
    rows = run("SELECT session_key FROM account WHERE uuid = ?", account)
    return digest(rows[0][0]) if rows else ""


def _key() -> Any:
    from joserfc.jwk import OctKey

    return OctKey.import_key(digest(f"rest {data_folder().secret_key!r}"))
