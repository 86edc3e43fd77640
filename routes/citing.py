"""An item's citations, its exports and its link set."""

from flask import Blueprint, Response, request

from solander.errors import NotFound
from solander.formats.citations import signposting
from solander.formats.citations.bibtex import key_of
from solander.formats.citations.exports import EXPORTS
from solander.formats.citations.styles import STYLES
from solander.formats.citations.work import is_work
from solander.messages import _
from solander.registry.hooks import hook
from solander.ui import urls
from solander.ui.citing import BOX_TYPE, citation_panel, full_work
from solander.ui.page import Link
from solander.ui.scene import Scene

from .item_page import page_of, scene_of
from .request import gate, is_partial
from .shell import render_page

blueprint = Blueprint("citing", __name__, url_prefix="/items/<key:uuid>")


@blueprint.get("/cite")
def cite(uuid: str) -> str:
    scene, style = _scene_of_work(uuid), request.args.get("style", "apa")
    if style not in STYLES:
        raise NotFound(_("There is no such citation style."))
    panel = citation_panel(scene, style)
    if is_partial():
        return panel
    return render_page("items/cite.html", page_of(scene, _("Cite")), scene=scene, panel=panel)


@blueprint.get(f"/export/<any({', '.join(EXPORTS)}):form>")
def export(uuid: str, form: str) -> Response:
    work, wanted = full_work(gate(), _scene_of_work(uuid).item), EXPORTS[form]
    text = wanted.write(work, gate().site.setting("site.name"))
    links = [signposting.back_to(work.url, "describes"), *signposting.linkset_links(work.url)]
    headers = {
        "Content-Disposition": f"attachment; filename={key_of(work)}.{wanted.suffix}",
        "Link": signposting.link_header(links),
        "X-Robots-Tag": "noindex",
    }
    charset = "" if wanted.media_type.endswith("json") else "; charset=utf-8"
    return Response(text, headers=headers, content_type=wanted.media_type + charset)


@blueprint.get('/<any(linkset, "linkset.json"):form>')
def linkset(uuid: str, form: str) -> Response:
    work = full_work(gate(), _scene_of_work(uuid).item)
    write = signposting.write_linkset if form == "linkset" else signposting.write_linkset_json
    headers = {"X-Robots-Tag": "noindex"}
    return Response(write(work), headers=headers, content_type=signposting.LINKSETS[form])


def _scene_of_work(uuid: str) -> Scene:
    scene = scene_of(uuid)
    if not is_work(scene.item):
        raise NotFound(_("Items of this kind are not cited."))
    return scene


@hook("item_links")
def offer_citing(scene: Scene, links: list[Link]) -> None:
    """Where the layout has no box for it, as one imported from DSpace-CRIS has not."""
    item, layout, memo = scene.item, scene.item.layout, scene.site.memo
    if (key := (BOX_TYPE, layout)) not in memo:
        placed = (layout.boxes[name] for tab in layout.tabs.values() for name in tab.boxes)
        memo[key] = any(box.type == BOX_TYPE for box in placed)
    if not memo[key] and item.title and is_work(item):
        links.append(Link(_("Cite"), f"{urls.item(item.uuid)}/cite", "link"))
