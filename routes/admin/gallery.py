"""The gallery of components."""

from flask import Blueprint, abort, request

from solander.access.functions import CONFIGURE, require
from solander.messages import N_, _
from solander.site.components import box_types
from solander.ui.page import Link, Page, admin_page

from ..request import gate, is_partial
from ..shell import render_page

blueprint = Blueprint("gallery", __name__)
admin_page(
    N_("Gallery"),
    "/admin/gallery",
    "dataset",
    CONFIGURE,
    N_("See every component, with its options."),
    81,
)


@blueprint.get("/admin/gallery")
@blueprint.get("/admin/gallery/boxes/<box>")
def gallery(box: str = "") -> str:
    """A box's own URL makes its paging and sorting work here too."""
    from solander.ui.gallery.exhibits import SECTIONS, draw_box
    from solander.ui.gallery.specimens import Specimens

    require(gate().viewer, CONFIGURE)
    specimens = Specimens(gate())
    if not box:
        sections = [(section, section.exhibits(specimens)) for section in SECTIONS]
        return render_page("admin/gallery.html", Page(_("Gallery")), sections=sections)
    drawing = (box in box_types and draw_box(specimens, box, request.args)) or abort(404)
    if is_partial():
        return drawing.html
    page = Page(box, [Link(_("Gallery"), "/admin/gallery")])
    return render_page("admin/gallery_box.html", page, drawing=drawing)
