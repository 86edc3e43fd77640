"""The list of add-ons, and their switches."""

from flask import Blueprint, abort, flash, redirect, request
from flask.typing import ResponseReturnValue

from solander.access.functions import CONFIGURE, require
from solander.addon import loading
from solander.messages import N_, _
from solander.registry.names import owners
from solander.store.folder import data_folder
from solander.ui.page import Page, admin_page

from ..request import gate
from ..shell import render_page

blueprint = Blueprint("addons", __name__)
admin_page(
    N_("Add-ons"),
    "/admin/addons",
    "add",
    CONFIGURE,
    N_("See add-ons, and switch them on or off."),
    80,
)

KINDS = {
    "rendering": N_("Renderings"),
    "box type": N_("Box types"),
    "container": N_("Box container"),
    "metric type": N_("Metric types"),
    "widget": N_("Widgets"),
    "step": N_("Deposit steps"),
    "listener": N_("Hooks"),
    "blueprint": N_("New routes"),
    "replaced route": N_("Replaced routes"),
    "administration page": N_("Administration pages"),
    "template": N_("Templates"),
    "template function": N_("Template functions"),
    "static file": N_("Static files"),
    "setting": N_("Settings"),
    "catalog": N_("Translations"),
}


@blueprint.before_request
def only_configurers() -> None:
    require(gate().viewer, CONFIGURE)


@blueprint.get("/admin/addons")
def index() -> str:
    return render_page(
        "admin/addons.html",
        Page(_("Add-ons")),
        addons=loading.addons,
        off=gate().site.setting(loading.OFF),
        provided=_provided,
        faults=owners.faults,
        folder=data_folder().path / "addons",
    )


@blueprint.post("/admin/addons")
def switch() -> ResponseReturnValue:
    name, state = request.form["name"], request.form["state"]
    if state not in ("on", "off") or all(addon.name != name for addon in loading.addons):
        abort(400)
    loading.set_enabled(gate().viewer, name, state == "on")
    flash(_("%(name)s is on.", name=name) if state == "on" else _("%(name)s is off.", name=name))
    return redirect("/admin/addons", 303)


def _provided(owner: str) -> dict[str, list[str]]:
    """Names by the label of their kind. What follows a # only keeps a name unique."""
    names: dict[str, set[str]] = {kind: set() for kind in KINDS}
    for kind, name in owners.provided_by(owner):
        names.setdefault(kind, set()).add(name.partition("#")[0])
    return {_(KINDS.get(kind, kind)): sorted(some) for kind, some in names.items() if some}
