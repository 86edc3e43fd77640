"""Notes each view and download for `content.counting`, which decides what counts."""

import time

from flask import Blueprint, Request, Response

from solander.content import counting
from solander.site.metrics import COUNTING

from .request import gate, is_partial, this_request

blueprint = Blueprint("counting", __name__)

PAGE, DOWNLOAD = "items.item", "files.download"
_AHEAD = frozenset({"HTTP_SEC_PURPOSE", "HTTP_PURPOSE", "HTTP_X_PURPOSE", "HTTP_X_MOZ"})


@blueprint.after_app_request
def note(response: Response) -> Response:
    asked = this_request()
    if asked.endpoint in (PAGE, DOWNLOAD) and (parts := asked.view_args):
        note_use(asked, response, parts["uuid"], parts.get("number"))
    return response


def note_use(asked: Request, response: Response, uuid: str, number: int | None) -> None:
    """`number` is that of the file, for a download."""
    door, environ = gate(), asked.environ
    if _is_use(asked, response) and door.site.setting(COUNTING):
        who = door.viewer.uuid or asked.remote_addr or ""
        agent = environ.get("HTTP_USER_AGENT", "")[:400]
        use = counting.Use(time.time(), uuid, number, who, agent)
        counting.pending.append(use)
        if "SERVER_SOFTWARE" in environ:  # also under a server that `serve` did not start
            counting.start()


def _is_use(asked: Request, response: Response) -> bool:
    environ, status = asked.environ, response.status_code
    if asked.method != "GET" or any(map(environ.__contains__, _AHEAD)):
        return False
    if asked.endpoint == PAGE:
        by_htmx = "HTTP_HX_REQUEST" in environ or "HTTP_HX_REQUEST_TYPE" in environ
        return status in (200, 304) and not (by_htmx and is_partial())
    if environ.get("HTTP_SEC_FETCH_DEST") in ("image", "track"):  # part of a page
        return False
    if status == 206:
        return response.headers["Content-Range"].startswith("bytes 0-")
    return status in (200, 304)
