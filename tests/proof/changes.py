"""For each route that changes something: a request that does, and who is entitled to send it."""

import io
from dataclasses import dataclass, field

from werkzeug.datastructures import MultiDict

from solander.access.system import SYSTEM
from solander.access.tokens import create_token
from solander.content.tree import create_node
from solander.site import versions
from solander.site.deposit.types import DepositMapping
from solander.site.layout.rules import Restriction, rule_of
from solander.site.layout.types import Security
from solander.store.credentials import OutsideIdentity
from solander.store.models import UserGroup
from tests.support.layouts import box, layout
from tests.support.mail import configure
from tests.support.repo import PASSWORD


@dataclass
class Change:
    page: str  # where its form is
    by: str = "admin"
    typed: dict = field(default_factory=dict)
    press: str = ""  # the beginning of the button's value
    action: str = ""  # the end of the form's address, where a page has several

    def request(self, client):
        """The address, the data, and the names that the form offers."""
        page = client.get(self.page)
        form = next(form for form in page.all("main form[method=post]") if self._fits(form))
        data = MultiDict(form.form_values())
        for name, value in self.typed.items():
            data[name] = (io.BytesIO(value), "in.yaml") if isinstance(value, bytes) else value
        for button in self._buttons(form)[:1]:
            data[button.get("name")] = button.get("value")
        offered = {element.get("name") for element in form.cssselect("[name]")}
        return form.get("action") or self.page, data, offered

    def _buttons(self, form):
        return form.cssselect(f'button[name][value^="{self.press}"]')

    def _fits(self, form):
        return (
            all(name in form.inputs for name in self.typed)
            and (not self.press or self._buttons(form))
            and (form.get("action") or "").partition("?")[0].endswith(self.action)
        )


def of_items(world):
    item = f"/items/{world.item}"
    return {
        "/items/new": Change(
            f"/items/new?collection={world.collection}", "manager", {"dc.title-0": "New"}
        ),
        "/items/<key:uuid>/edit": Change(f"{item}/edit", "editor", {"dc.title-0": "Moss"}),
        "/items/<key:uuid>/boxes/<name>/edit": Change(
            f"{item}/boxes/head/edit", "owner", {"dc.title-0": "Moss"}
        ),
        "/items/<key:uuid>/boxes/<box>/entries": Change(item, "owner", press="pin"),
        "/items/<key:uuid>/access": Change(f"{item}/access", "manager", {"visibility": "unlisted"}),
        "/items/<key:uuid>/withdraw": Change(f"{item}/withdraw", "manager"),
        "/items/<key:uuid>/reinstate": Change(
            f"/items/{world.withdrawn}", "manager", action="/reinstate"
        ),
        "/items/<key:uuid>/history/<int(max=1000000000):revision>/restore": Change(
            f"{item}/history", "editor", action="/restore"
        ),
        "/items/<key:uuid>/versions/new": Change(
            f"/items/{world.plain}/versions/new", "manager", {"summary": "Mended"}
        ),
        "/requests/<key:uuid>": Change(f"/requests/{world.request}", "owner", press="approve"),
    }


def of_deposits(world):
    draft, rule = f"/deposit/{world.draft}", "/deposit/<key:uuid>"
    entry = "TY  - JOUR\nTI  - Kelp\nPY  - 2020\nER  - \n"
    return {
        "/deposit": Change("/deposit", "owner", {"collection": world.collection}),
        f"{rule}/collection": Change(
            f"{draft}/collection", "owner", {"collection": world.collection}
        ),
        f"{rule}/<name>/<int:page>": Change(
            f"{draft}/describe/1", "owner", {"dc.title-0": "Moss"}, "leave"
        ),
        f"{rule}/lookup": Change(f"{draft}/lookup", "owner", {"entry": entry}),
        "/deposits/<key:uuid>/discard": Change(f"/deposits/{world.draft}/discard", "owner"),
        "/deposits/<key:uuid>": Change(f"/deposits/{world.handed_in}", "manager", press="claim"),
    }


def of_the_tree(world):
    rule = "/admin/<any(communities, collections):kinds>"
    empty = create_node(SYSTEM, "collection", world.community, {"dc.title": "Empty"})
    return {
        f"{rule}/new": Change(
            f"/admin/collections/new?parent={world.community}", typed={"name": "New"}
        ),
        f"{rule}/<key:uuid>/edit": Change(
            f"/admin/collections/{world.collection}/edit", "manager", {"name": "Papers"}
        ),
        f"{rule}/<key:uuid>/delete": Change(f"/admin/collections/{empty}/delete"),
    }


def of_rights(world):
    staff, reader = UserGroup.get(name="Staff").uuid, world.repo.account("reader").uuid
    granted = {"holder": "Staff", "place": world.collection}
    return {
        "/admin/grants/new": Change("/admin/grants/new", "manager", granted),
        "/admin/grants/<key:uuid>/revoke": Change(
            "/admin/grants", "manager", action=f"{world.grant}/revoke"
        ),
        "/admin/profiles/new": Change("/admin/profiles/new", typed={"label": "Helper"}),
        "/admin/profiles/edit/<name>": Change(
            "/admin/profiles/edit/editor", typed={"functions": "move"}
        ),
        "/admin/people/new": Change(
            "/admin/people/new", typed={"email": "new@example.org", "name": "New"}, press="invite"
        ),
        "/admin/people/<key:uuid>": Change(f"/admin/people/{reader}", press="disable"),
        "/admin/groups": Change("/admin/groups", typed={"group": "Students"}),
        "/admin/groups/<key:uuid>": Change(
            f"/admin/groups/{staff}", typed={"emails": "other@example.org"}, press="add"
        ),
        "/admin/mail": Change("/admin/mail", press="test"),
    }


def of_the_site(world):
    kept = Restriction.of("dc.coverage", rule_of(Security("admin")))
    world.repo.publish("restrictions", "Project", (kept,))
    world.repo.lay_out(layout(box("b", "dc.title")), "Event")
    editor, rule, label = "/admin/layouts/Publication", "/admin/layouts/<name>", {"label": "New"}
    last = versions.releases()[0].number
    return {
        "/admin/layouts": Change("/admin/layouts", typed={"place": world.collection}),
        rule: Change(editor, typed=label, press="add-tab"),
        f"{rule}/tab": Change(f"{editor}/tab?tab=main", typed=label),
        f"{rule}/boxes/<box>": Change(f"{editor}/boxes/head", typed=label),
        f"{rule}/boxes/<box>/fields/<at>": Change(f"{editor}/boxes/head/fields/0-0-0", typed=label),
        f"{rule}/boxes/<box>/fields/<at>/<int:member>": Change(
            f"{editor}/boxes/head/fields/0-0-3/1", typed=label
        ),
        f"{rule}/reset": Change(editor, action="/reset"),
        f"{rule}/release": Change("/admin/layouts/Project", press="dc.coverage"),
        "/admin/draft": Change("/admin/draft"),
        "/admin/versions/<int(max=1000000000):number>/<any(restore, undo):how>": Change(
            "/admin/versions", action=f"/{last}/undo"
        ),
        "/admin/queries/<name>": Change(
            "/admin/queries/All", typed={"page_size": "7"}, press="save"
        ),
        "/admin/fields/new": Change("/admin/fields/new", typed={"name": "local.note"}),
        "/admin/fields/edit/<name>": Change("/admin/fields/edit/dc.title", typed=label),
        "/admin/entity-types/new": Change(
            "/admin/entity-types/new", typed={"name": "Ship", **label}
        ),
        "/admin/entity-types/edit/<name>": Change("/admin/entity-types/edit/Event", typed=label),
        "/admin/files": Change(
            "/admin/files",
            typed={"file": b"# Solander query: New\npage_size: 3\n", "replace": "on"},
        ),
        "/admin/reading": Change("/admin/reading", typed={"option_site.timezone": "Europe/Rome"}),
        "/admin/addons": Change("/admin/addons", action="/admin/addons"),
    }


def of_forms(world):
    """A collection's manager, for their collection."""

    def change(path, typed=None, press=""):
        return Change(f"/admin/{path}?place={world.collection}", "manager", typed or {}, press)

    label, rule = {"label": "New"}, {"condition": 'has("dc.title")', "message": "New"}
    world.repo.publish("mapping", "handle-1-2", DepositMapping(form="thesis"))
    return {
        "/admin/forms": change("forms", label),
        "/admin/forms/<name>": change("forms/thesis", {"heading": "New"}, "add-page"),
        "/admin/forms/<name>/parts/<spot>": change("forms/thesis/parts/0", {"text": "New"}),
        "/admin/forms/<name>/settings": change("forms/thesis/settings", label),
        "/admin/forms/<name>/rules/new": change("forms/thesis/rules/new", rule),
        "/admin/forms/<name>/rules/<int(min=1, max=10000):number>": change(
            "forms/thesis/rules/1", rule
        ),
        "/admin/form-fields/<name>": change("form-fields/title", label),
        "/admin/processes": change("processes", label),
        "/admin/processes/process/<name>": change("processes/process/standard", label),
        "/admin/processes/step/<name>": change("processes/step/describe", {"heading": "New"}),
        "/admin/processes/mapping": change("processes/mapping", {"usual_form": "thesis"}),
        "/admin/processes/mappings": Change("/admin/processes/mappings", press="handle-1-2"),
        "/admin/lists": change("lists", {"name": "new"}),
        "/admin/lists/<name>": change("lists/event_types", label, "add"),
        "/admin/lists/<name>/entries/<number>": change("lists/event_types/entries/0", label),
        "/admin/lists/<name>/paste": change("lists/event_types/paste", {"text": "New"}),
    }


def of_anothers_account(world):
    owner = world.repo.viewer("owner")
    create_token(owner, "Script")
    OutsideIdentity.create(
        account=owner.uuid,
        method="cas",
        issuer="x",
        subject="x",
        label="x",
        created="2020-01-01T00:00:00Z",
    )
    return {
        "/account/tokens/<key:token>/revoke": Change("/account/tokens", "owner", action="/revoke"),
        "/account/identities/<int:number>/unlink": Change(
            "/account/identities", "owner", action="/unlink"
        ),
    }


def of_ones_own_account(world):
    """Anyone who is signed in may, since the request cannot name another account."""
    configure(
        signin_methods="password, cas", **{"signin.cas.url": "http://127.0.0.1:9/cas"}
    )  # never called
    passwords = {"current": PASSWORD, "password": "another horse"}
    return {
        "/account": Change("/account", "manager", {"name": "Kim"}),
        "/account/password": Change("/account", "manager", passwords),
        "/account/tokens": Change("/account/tokens", "manager", {"name": "Script"}),
        "/account/identities/link/<method>": Change(
            "/account/identities", "manager", action="/link/cas"
        ),
        "/acting": Change("/acting", "manager", {"role": world.managing}),
    }
