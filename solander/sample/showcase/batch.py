"""One finished batch, to look at and to undo: a spreadsheet that gave three works a subject."""

from solander.access import Gate
from solander.access.viewer import viewer_of
from solander.store.models import Account
from solander.transfer.batches import apply_batch, prepare_import
from solander.transfer.sources import Choices, Source

from ..catalogue import DOMAIN, uuid_of


def add() -> None:
    viewer = viewer_of(Account.get(email=f"admin@{DOMAIN}").uuid)
    assert viewer is not None
    lines = ["id,dc.subject"]
    for item in Gate(viewer).items([uuid_of(f"marsh-{number}") for number in (2, 5, 6)]):
        subjects = [*(value.text for value in item.values("dc.subject")), "Estuaries"]
        lines.append(f"{item.uuid},{'||'.join(subjects)}")
    source = Source("estuary-subjects.csv", "\n".join(lines).encode())
    apply_batch(viewer, prepare_import(viewer, [source], Choices()).uuid)
