"""What a field could be linked to, given the start of a name."""

from solander.access import Gate, VisibleItem
from solander.access.functions import MANAGE_ACCESS, may_somewhere
from solander.content.people import suggest_accounts, suggest_groups
from solander.search import suggest
from solander.site.fields import ACCOUNT, GROUP

from .widgets import Suggestion

_TELLING = ("person.affiliation.name", "oairecerif.acronym", "dc.date.issued", "dc.type")


def suggest_links(
    gate: Gate, field: str, text: str, otherwise: tuple[str, ...] = ()
) -> list[Suggestion]:
    """`otherwise` are the entity types for a field that the registry links to nothing."""
    links = gate.site.schema.field(field).links or otherwise
    if ACCOUNT in links or GROUP in links:
        find = suggest_accounts if ACCOUNT in links else suggest_groups
        found = find(gate.viewer, text.strip()) if may_somewhere(gate.viewer, MANAGE_ACCESS) else {}
        return [Suggestion(uuid, name) for uuid, name in found.items()]
    return [_suggestion(item) for item in (suggest(gate, text, links) if links else ())]


def _suggestion(item: VisibleItem) -> Suggestion:
    """With something that tells namesakes apart."""
    return Suggestion(
        item.uuid, " ".join(item.title.split()), next(filter(None, map(item.first, _TELLING)), "")
    )
