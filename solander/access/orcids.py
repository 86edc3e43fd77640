"""What anyone may see of a person's ORCID iD. Every page of their works asks, so it is kept."""

from collections.abc import Iterable

from solander.site import Site
from solander.store.harvest.ledger import ORCID_FIELD
from solander.store.items import LinkTarget, record_in
from solander.store.records import first_text

from .sight import Sight
from .viewer import ANONYMOUS


def public_orcids(site: Site, targets: Iterable[LinkTarget]) -> dict[str, str]:
    """Each as it was entered, or empty, by UUID."""
    documents = {uuid: text for uuid, _entity, is_open, text in targets if text and is_open}
    if not documents:
        return {}
    known: dict[str, tuple[object, str]] = site.memo.setdefault("orcids", {})
    today, orcids = site.today, {}
    for uuid, document in documents.items():
        state, kept = (hash(document), today), known.get(uuid)
        if kept is None or kept[0] != state:
            record = record_in(document)
            seen = Sight(ANONYMOUS, site, uuid, record).metadata(record.metadata)
            kept = known[uuid] = state, first_text(seen, ORCID_FIELD)
        orcids[uuid] = kept[1]
    return orcids
