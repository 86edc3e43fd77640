"""What someone has asked a batch to do. It is kept with the batch until that is applied."""

import msgspec
from msgspec import Struct

from solander.content.bulk.operations import EditHits, Merge
from solander.store.batches.tables import BatchPlan

from ..sources import Choices


class Upload(Struct, frozen=True, tag=True):
    files: tuple[tuple[str, str], ...]  # the name and checksum of each
    choices: Choices


class Undo(Struct, frozen=True, tag=True):
    batch: str


Order = Upload | EditHits | Merge | Undo


class _Request(Struct, frozen=True):
    order: Order | None = None
    once: str = ""  # names one showing of a form: sent twice, it makes one batch


# A batch's request is a pair of sources and choices. An order is one with no sources.
def as_request(order: Order, once: str) -> str:
    return msgspec.json.encode(([], _Request(order, once))).decode()


def order_of(plan: BatchPlan) -> Order | None:
    """None for a batch that is applied, or that a command began."""
    if not plan.request:
        return None
    return msgspec.json.decode(plan.request, type=tuple[object, _Request])[1].order
