"""A signed statement, in each page, of whom it was drawn for and from which version of the forms.

So a page is read as it was drawn, whatever has changed since. And as no other site can know it,
it shows that a page is the depositor's own when the session and its CSRF token are gone.
"""

import hashlib
import secrets
from typing import NamedTuple

from flask import current_app
from itsdangerous import BadData, URLSafeSerializer
from werkzeug.datastructures import MultiDict

from solander.site.deposit.shelf import DEPOSIT_KINDS, Shelf
from solander.site.versions import newest_release, site_at
from solander.store.records import first_text

from .journey import Journey, Stop
from .steps import Uploads
from .wizard import Wizard

SEAL = "wizard-seal"
SENT = "wizard-sent:"  # with a page's key, a note: digests of its last sendings
REMEMBERED = 50  # as many as a browser's history holds


class Seal(NamedTuple):
    account: str
    deposit: str
    page: str
    release: int
    collection: str
    form: str

    def signed(self) -> str:
        """Different for each drawing, which tells a page sent again from one filled in again."""
        return _signer().dumps([*self, secrets.token_hex(4)])


class _ShelfAsDrawn(Shelf):
    def __init__(self, seal: Seal) -> None:
        super().__init__(site_at(seal.release), seal.collection)
        self._form = seal.form

    def form_name(self, item_type: str = "") -> str:
        return self._form


def _signer() -> URLSafeSerializer:
    return URLSafeSerializer(current_app.secret_key or "", salt=SEAL)


def seal_for(journey: Journey, page: str) -> Seal:
    record, release = journey.record, newest_release(DEPOSIT_KINDS)
    form = journey.shelf.form_name(first_text(record.metadata, "dc.type"))
    account, deposit = journey.gate.viewer.uuid, journey.deposit.uuid
    return Seal(account, deposit, page, release, record.collection, form)


def seal_in(posted: MultiDict[str, str], deposit: str, page: str) -> Seal | None:
    try:
        seal = Seal(*_signer().loads(posted.get(SEAL, ""))[:-1])
    except BadData:
        return None
    return seal if (seal.deposit, seal.page) == (deposit, page) else None


def is_overtaken(journey: Journey, key: str, posted: MultiDict[str, str], uploads: Uploads) -> bool:
    """Is the browser's history sending again what a later sending has replaced? Notes a new one."""
    if seal_in(posted, journey.deposit.uuid, key) is None:
        return False
    sent = [*posted.lists(), *(file.filename for _name, file in uploads.items(multi=True))]
    digest = hashlib.sha256(repr(sent).encode()).hexdigest()[:12]
    earlier = journey.work.notes.get(SENT + key, "").split()
    if digest not in earlier:
        journey.note(SENT + key, " ".join([*earlier, digest][-REMEMBERED:]))
    return digest in earlier[:-1]


def read_page(
    wizard: Wizard, key: str, posted: MultiDict[str, str], uploads: Uploads
) -> Stop | None:
    """Keeps what was sent, and obeys a step's own button. Gives the page, if it is still there."""
    journey, stop = wizard.journey, wizard.find(key)
    seal = seal_in(posted, journey.deposit.uuid, key)
    if seal is None or seal.account != journey.gate.viewer.uuid:
        return _read(wizard, stop, posted, uploads)
    if stop and seal == seal_for(journey, key):
        return _read(wizard, stop, posted, uploads)
    journey.pinned = _ShelfAsDrawn(seal)
    try:
        _read(wizard, _as_drawn(journey, key), posted, uploads)
    finally:
        journey.pinned = None
    return wizard.find(key)


def _as_drawn(journey: Journey, key: str) -> Stop | None:
    """Whether or not its condition still holds."""
    name = key.rpartition("/")[0]
    spec = journey.shelf.step(name)
    if not (spec and journey.may_edit(name)) or (journey.reviewing and spec.scope == "deposit"):
        return None
    return next((one for one in journey.stops_of(journey.make(name, spec)) if one.key == key), None)


def _read(
    wizard: Wizard, stop: Stop | None, posted: MultiDict[str, str], uploads: Uploads
) -> Stop | None:
    if stop and wizard.journey.may_edit(stop.step.name):
        wizard.read(stop, posted, uploads)
        if "do" in posted:
            wizard.act(stop, posted["do"])
    return stop
