"""The citation panel. Without a style chosen it is only links, and costs a page next to nothing."""

from functools import lru_cache
from urllib.parse import quote

from markupsafe import Markup

from solander.access import Gate, VisibleItem
from solander.formats.citations.exports import EXPORTS, REFERENCES
from solander.formats.citations.styles import STYLES, cite
from solander.formats.citations.work import Work, describe, people_of
from solander.site import Site

from . import urls
from .origin import site_origin
from .scene import Scene
from .templates import render

BOX_TYPE = "CITATION"
_ANY_ITEM = "\x00"


def origin_of(site: Site) -> str:
    """Fit for a header or an attribute."""
    return _encoded(site_origin(site))


@lru_cache(maxsize=16)
def _encoded(origin: str) -> str:
    return quote(origin, safe=":/[]")


def full_work(gate: Gate, item: VisibleItem) -> Work:
    """With its authors' identifiers, which take a query."""
    return describe(item, gate.site, origin_of(gate.site), people_of(gate, [item]))


def citation_panel(scene: Scene, style: str = "") -> Markup:
    """With a `style`, one of STYLES, it holds the citation."""
    url = urls.item(scene.item.uuid)
    if style:
        work = describe(scene.item, scene.site, origin_of(scene.site))
        return _panel(url, style, cite(work, style))
    key, memo = (BOX_TYPE, scene.language), scene.site.memo
    if key not in memo:
        memo[key] = str(_panel(_ANY_ITEM, "", ""))
    return Markup(memo[key].replace(_ANY_ITEM, url))


def _panel(url: str, chosen: str, citation: str) -> Markup:
    context = {"url": url, "chosen": chosen, "citation": citation}
    exports = {name: EXPORTS[name] for name in REFERENCES}
    return render("components/boxes/citation.html", styles=STYLES, exports=exports, **context)
