"""The demo's collections to deposit in, and a thesis that waits for its review."""

import io

from msgspec.structs import replace

from solander.access.system import SYSTEM
from solander.access.viewer import viewer_of
from solander.content.configuration import publish
from solander.content.deposits.drafts import begin_deposit, save_work
from solander.content.deposits.submitting import submit
from solander.content.files import receive
from solander.content.grants import grant
from solander.site.deposit.shelf import MAPPING, own_key
from solander.site.deposit.types import DepositMapping, Stage
from solander.store import deposits
from solander.store.grants import SIGNED_IN

from .catalogue import uuid_of
from .parts import metadata
from .pdf import paper

THESES, PAPERS = uuid_of("in/theses"), uuid_of("in/engineering-papers")
TITLE, AUTHOR = "Moisture in cross-laminated floors during building", "Reader, Alex"
ABSTRACT = "Sensors in twelve floors show that joints, not faces, take up the rain."


def add_depositing(student: str) -> None:
    forms = {"Journal article": "article", "Thesis": "thesis", "Dataset": "dataset"}
    library = (Stage("Library check"),)
    mappings = {
        THESES: DepositMapping(form="thesis", review=library),
        PAPERS: DepositMapping(
            forms_by_type=forms, ask_type=True, types="deposit_types", review=library
        ),
    }
    publish(SYSTEM, {own_key("mapping", MAPPING, place): one for place, one in mappings.items()})
    for place in mappings:
        grant(SYSTEM, SIGNED_IN, "depositor", "place", place)
    _hand_in_thesis(student)


def _hand_in_thesis(student: str) -> None:
    viewer = viewer_of(student)
    assert viewer is not None
    fields = {
        "dc.title": TITLE,
        "dc.type": "Thesis",
        "dc.contributor.author": AUTHOR,
        "dc.description.abstract": ABSTRACT,
        "dc.date.issued": "2026",
        "thesis.degree.name": "Master by Research",
    }
    deposit = deposits.load(begin_deposit(viewer, THESES, metadata(fields)))
    assert deposit is not None
    file = receive(
        "Reader-2026.pdf", io.BytesIO(paper(TITLE, AUTHOR, ABSTRACT, "Wrenhaven University"))
    )
    work = replace(deposit.work, record=replace(deposit.work.record, files=(file,)))
    save_work(viewer, deposit.uuid, deposit.work, work)
    submit(viewer, deposit.uuid)
