"""DSpace's guard against forged requests: a header must repeat what a cookie holds."""

import secrets
from uuid import uuid4

from flask import Response, request

from solander.store.records import as_uuid
from solander.ui.origin import site_origin

from ..request import gate
from .api import ROOT

COOKIE, GIVEN, SENT = "DSPACE-XSRF-COOKIE", "DSPACE-XSRF-TOKEN", "X-XSRF-TOKEN"


def is_confirmed() -> bool:
    kept = _kept()
    return bool(kept and secrets.compare_digest(kept.encode(), _sent()))


def with_token(response: Response, *, renew: bool = False) -> Response:
    token = None if renew else _kept()
    if token is None:
        token = str(uuid4())
        secure = request.is_secure or site_origin(gate().site).startswith("https:")
        response.set_cookie(COOKIE, token, path=ROOT, secure=secure, httponly=True, samesite="Lax")
    response.headers[GIVEN] = token
    response.headers["Cache-Control"] = "no-store"
    return response


def _kept() -> str | None:
    return as_uuid(request.cookies.get(COOKIE, ""))


def _sent() -> bytes:
    return request.headers.get(SENT, "").encode(errors="replace")
