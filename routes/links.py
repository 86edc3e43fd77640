"""Lasting addresses and DSpace's old ones, which lead to today's.

Each finds its item through the gate, so a restricted one answers as if there were none.
"""

from collections.abc import Callable
from typing import Any, TypeVar
from urllib.parse import urlencode

from flask import Blueprint, redirect, request
from flask.typing import ResponseReturnValue

from solander.access import VisibleItem
from solander.content.files import clean_name
from solander.errors import NotFound
from solander.messages import _
from solander.store import identifiers
from solander.store.file_names import find_file, former_number
from solander.store.records import ORIGINAL, as_uuid
from solander.store.tree import Node
from solander.ui import urls

from .browse import NODE
from .browsing import from_dspace
from .request import gate

blueprint = Blueprint("links", __name__)

View = TypeVar("View", bound=Callable[..., ResponseReturnValue])

_SEARCHES = ("discover", "search", "simple-search", "advanced-search", "search-filter")
_SORTS = {"score": "relevance", "dc.title": "title", "dc.date.issued": "date"}


def _old(*rules: str) -> Callable[[View], View]:
    """Serves each rule as it is, and below the folders of DSpace's two former interfaces."""

    def register(view: View) -> View:
        for rule in rules:
            for folder in ("", "/<any(xmlui, jspui):_folder>"):
                blueprint.add_url_rule(folder + rule, view_func=view, strict_slashes=False)
        return view

    return register


@blueprint.url_value_preprocessor
def _drop_folder(_endpoint: str | None, values: dict[str, Any] | None) -> None:
    if values:
        values.pop("_folder", None)


@_old("/handle/<prefix>/<suffix>", "/handle/<prefix>/<suffix>/<path:tail>")
def handle(prefix: str, suffix: str, tail: str = "") -> ResponseReturnValue:
    found, page = _with_handle(f"{prefix}/{suffix}"), tail.partition("/")[0]
    if isinstance(found, Node):
        return _in_place(found, page)
    is_full = "full" in (page, request.args.get("show"), request.args.get("mode"))
    return _moved(urls.item(found.uuid) + ("/full" if is_full else ""))


@blueprint.get("/entities/<kind>/<key:uuid>", strict_slashes=False)
@blueprint.get("/entities/<kind>/<key:uuid>/<path:tail>")
def entity(kind: str, uuid: str, tail: str = "") -> ResponseReturnValue:
    """DSpace-CRIS puts the name of a tab after it."""
    item = gate().item(uuid)
    return _moved(urls.item(item.uuid) + ("/full" if tail.removesuffix("/") == "full" else ""))


@_old(
    "/bitstream/handle/<prefix>/<suffix>",
    "/bitstream/handle/<prefix>/<suffix>/<path:name>",
    "/bitstream/<prefix>/<suffix>/<path:name>",
    "/html/<prefix>/<suffix>/<path:name>",
)
def file_by_handle(prefix: str, suffix: str, name: str = "") -> ResponseReturnValue:
    found, sequence = _with_handle(f"{prefix}/{suffix}"), request.args.get("sequence", "")
    if isinstance(found, Node):
        raise _no_file()
    first, _slash, rest = name.partition("/")
    if not sequence and first.removeprefix("-").isdecimal():  # JSPUI's: 1/thesis.pdf
        sequence, name = first, rest or first
    return _to_file(found, _number(found, name, sequence))


@_old("/bitstream/item/<key>/<path:name>")
def file_by_item(key: str, name: str) -> ResponseReturnValue:
    numbered = identifiers.beginning_with(f"id {key} at ") if key.isdecimal() else []
    item = _readable(numbered[0] if len(numbered) == 1 else as_uuid(key), _no_file())
    return _to_file(item, _number(item, name, request.args.get("sequence", "")))


@_old("/bitstream/id/<key>", "/bitstream/id/<key>/<path:name>")
@_old("/retrieve/<key>", "/retrieve/<key>/<path:name>")
@blueprint.get("/bitstreams/<key>/download")
@blueprint.get("/rest/bitstreams/<key>/retrieve")
def file_by_key(key: str, name: str = "") -> ResponseReturnValue:
    uuid, number = find_file(key) or (None, 0)
    return _to_file(_readable(uuid, _no_file()), number)


@_old("/feed/<version>/site", "/feed/<version>/<prefix>/<suffix>")
def feed(version: str, prefix: str = "", suffix: str = "") -> ResponseReturnValue:
    return _moved("/feed.atom", scope=prefix and _scope(f"{prefix}/{suffix}"))


@_old("/open-search", "/open-search/discover", "/opensearch/search")
@blueprint.get("/server/opensearch/search")
def open_search() -> ResponseReturnValue:
    args = request.args
    path = "/search" if args.get("format") == "html" else "/feed.atom"
    sort = _SORTS.get(args.get("sort", ""), "")
    return _moved(path, query=_query(), scope=_scope(args.get("scope", "")), sort=sort)


@_old("/open-search/description.xml", "/opensearch/service")
@blueprint.get("/server/opensearch/service")
def open_search_description() -> ResponseReturnValue:
    return _moved("/opensearch.xml")


@_old("/discover", "/simple-search")
def discover() -> ResponseReturnValue:
    scope = request.args.get("scope") or request.args.get("location", "")
    return _moved("/search", query=_query(), scope=_scope(scope))


@_old("/community-list")
def community_list() -> ResponseReturnValue:
    return _moved("/communities")


@blueprint.get("/<any(xmlui, jspui):_folder>", strict_slashes=False)
def former_home() -> ResponseReturnValue:
    return _moved("/")


@_old("/browse")
def browse() -> ResponseReturnValue:
    return _to_index(_scope(request.args.get("scope", "")))


@blueprint.get(f"{NODE}/browse/<kind>")
def browse_in_place(kinds: str, uuid: str, kind: str) -> ResponseReturnValue:
    return from_dspace(kind, _scope(uuid))


def _moved(path: str, **params: str) -> ResponseReturnValue:
    query = urlencode({name: value for name, value in params.items() if value})
    return redirect(f"{path}?{query}" if query else path, 301)


def _with_handle(handle: str) -> Node | VisibleItem:
    uuid = identifiers.resolve(handle.partition(";")[0])  # Tomcat adds ;jsessionid=
    node = gate().site.tree.nodes.get(uuid or "")
    return node or _readable(uuid, NotFound(_("Nothing here has this handle.")))


def _readable(uuid: str | None, absent: NotFound) -> VisibleItem:
    try:
        return gate().item(uuid or "")
    except NotFound:
        raise absent from None


def _scope(key: str) -> str:
    """The UUID of a place that is named by that or by its handle."""
    uuid = as_uuid(key) or identifiers.resolve(key) or ""
    if uuid not in gate().site.tree.nodes and key.strip("/"):
        raise NotFound(_("There is no such community or collection."))
    return uuid


def _query() -> str:
    query = request.args.get("query", "").strip()
    return "" if query in ("*", "*:*") else query


def _in_place(node: Node, page: str) -> ResponseReturnValue:
    if page in _SEARCHES:
        return _moved("/search", query=_query(), scope=node.uuid)
    if page == "recent-submissions":
        return _moved("/search", scope=node.uuid, sort="added")
    return _to_index(node.uuid) if page == "browse" else _moved(urls.node(node))


def _to_index(scope: str) -> ResponseReturnValue:
    return from_dspace(request.args.get("type", ""), scope)


def _number(item: VisibleItem, name: str, sequence: str) -> int:
    """By the name first, unless an import kept the sequence number: ours need not be DSpace's."""
    wanted = int(sequence) if sequence.isdecimal() and len(sequence) < 10 else 0
    name = name.partition(";jsessionid=")[0].removesuffix("/").rpartition("/")[2]
    files = {file.number: file for file in (*item.files, *item.closed_files)}
    if (kept := former_number(item.uuid, wanted)) in files:
        return kept
    for spelling in (name, name.replace("+", " ")):  # JSPUI wrote a space so
        if named := [file for file in files.values() if file.name == clean_name(spelling)]:
            return min(named, key=lambda f: (f.number != wanted, f.bundle != ORIGINAL)).number
    # It may have been renamed. But a link to license.txt must not lead to somebody's PDF.
    suffix = name.rpartition(".")[2].lower() if "." in name else ""
    return wanted if wanted in files and files[wanted].name.lower().endswith(suffix) else 0


def _to_file(item: VisibleItem, number: int) -> ResponseReturnValue:
    """A closed file that the item's page names counts too: its own address says that it is."""
    if item.tombstone:
        return _moved(urls.item(item.uuid))
    for file in (*item.files, *item.closed_files):
        if file.number == number:
            return _moved(urls.file(item.uuid, file))
    raise _no_file()


def _no_file() -> NotFound:
    return NotFound(_("There is no such file."))
