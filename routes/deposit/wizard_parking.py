"""Keeps a page that was sent after its session had expired, until its sender has signed in.

No other site can use this. The page must bear our seal; it waits for the same browser and the same
account; and then it is only saved: none of its buttons is obeyed.
"""

import secrets
from contextlib import ExitStack
from urllib.parse import quote, urlencode

from flask import flash, redirect, request, session
from werkzeug import Response
from werkzeug.datastructures import FileStorage, MultiDict

from solander.access.sessions import digest, from_now
from solander.content.uploads import receive_whole
from solander.errors import SolanderError
from solander.messages import _
from solander.store import deposits, parked
from solander.store.database import writing
from solander.store.folder import data_folder
from solander.store.parked import Parked
from solander.store.records import File
from solander.ui.deposit.seals import read_page, seal_in
from solander.ui.deposit.wizard import Wizard

from ..account import PARKED
from ..request import MEGABYTE, gate, is_partial

DAYS = 7
_REFUSED = "wizard-refused"  # among a page's fields: why one of its files was not kept
_NOT_KEPT = ("csrf_token", "do", "go", _REFUSED)


def park() -> Response | None:
    """None if this request is no such page. Scripts keep their own copy."""
    place = request.view_args or {}
    if request.method != "POST" or "page" not in place or is_partial():
        return None
    uuid, key = place["uuid"], f"{place['name']}/{place['page']}"
    deposit = deposits.load(uuid)
    if deposit is None or deposit.state not in ("draft", "review"):
        return None
    request.max_content_length = MEGABYTE * gate().site.setting("uploads.max_megabytes")
    seal = seal_in(request.form, uuid, key)
    if seal is None:
        return None
    fields = tuple(pair for pair in request.form.items(multi=True) if pair[0] not in _NOT_KEPT)
    files, refusals = _received()
    fields += tuple((_REFUSED, text) for text in refusals)
    browser = digest(session.setdefault(PARKED, secrets.token_urlsafe()))
    with writing():
        parked.store(browser, Parked(seal.account, uuid, key, fields, files), from_now(DAYS))
    url = f"/deposit/{uuid}/{quote(key)}"
    is_back = gate().viewer.uuid == seal.account
    return redirect(url if is_back else "/login?" + urlencode({"next": url}), 303)


def _received() -> tuple[tuple[tuple[str, File], ...], list[str]]:
    """The files, and why any was refused: that costs nothing else on its page."""
    files, refusals = [], []
    for name, upload in request.files.items(multi=True):
        try:
            if upload.filename:
                files.append((name, receive_whole(upload.filename, upload.stream)))
        except SolanderError as error:
            refusals.append(str(error))
    return tuple(files), refusals


def take_parked(wizard: Wizard) -> None:
    if PARKED not in session:
        return
    journey, browser = wizard.journey, digest(session[PARKED])
    for page in parked.sent_by(browser):
        if (page.account, page.deposit) == (journey.gate.viewer.uuid, journey.deposit.uuid):
            _read(wizard, page)
            journey.save()
            drop_parked(page.deposit, page.page)
            flash(_("The page that you sent after your session had expired has been saved."))
            for refusal in MultiDict(page.fields).getlist(_REFUSED):
                flash(refusal)
    if not parked.sent_by(browser):
        del session[PARKED]


def drop_parked(deposit: str, page: str) -> None:
    """Also when the page is sent anew: one that waits in another browser must not undo that."""
    parked.remove(gate().viewer.uuid, deposit, page)


def _read(wizard: Wizard, page: Parked) -> None:
    blobs = data_folder().blobs
    with ExitStack() as stack:
        uploads = MultiDict(
            (name, FileStorage(stack.enter_context(blobs.open(file.sha256)), file.name, name))
            for name, file in page.files
        )
        read_page(wizard, page.page, MultiDict(page.fields), uploads)
