"""The hits of any search as a file, which is sent while it is being written."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from urllib.parse import quote

from flask import Blueprint, Response, request, stream_with_context

from solander.access import Gate
from solander.errors import NotFound
from solander.formats.citations.lists import MEDIA_TYPES, write_list
from solander.formats.citations.work import describe
from solander.messages import _
from solander.search import Search, count, every_hit
from solander.ui.citing import origin_of
from solander.ui.downloads import LIMIT, downloads_of

from .request import gate
from .search import wanted_search

blueprint = Blueprint("downloads", __name__)
blueprint.add_app_template_global(downloads_of)

FORMAT = f"<any({', '.join(MEDIA_TYPES)}):suffix>"


@blueprint.get(f"/search/export/{FORMAT}")
def search(suffix: str) -> Response:
    wanted = wanted_search(gate(), request.args)
    return send_hits(gate(), wanted, gate().site.setting(LIMIT), "search", suffix)


def send_hits(door: Gate, wanted: Search, limit: int, name: str, suffix: str) -> Response:
    if not limit:
        raise NotFound(_("This list has no download."))
    total, origin = count(door, wanted), origin_of(door.site)
    hits = islice(every_hit(door, replace(wanted, brief=False)), limit)
    works = (describe(item, door.site, origin) for item in hits)
    response = send_pieces(write_list(works, suffix), name, suffix)
    response.headers.update({"X-Total-Count": str(total), "X-Download-Limit": str(limit)})
    return response


def send_pieces(pieces: Iterator[str], name: str, suffix: str) -> Response:
    def chunks() -> Iterator[str]:
        while chunk := "".join(islice(pieces, 100)):
            yield chunk

    content_type = f"{MEDIA_TYPES[suffix]}; charset=utf-8"
    response = Response(stream_with_context(chunks()), content_type=content_type)
    file = f"{name}.{suffix}"
    names = {"filename": file} if file.isascii() else {"filename*": f"UTF-8''{quote(file)}"}
    response.headers.set("Content-Disposition", "attachment", **names)
    response.headers["X-Robots-Tag"] = "noindex"
    return response
