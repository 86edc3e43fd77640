"""Who may make a deposit form write to a field that decides who sees an item."""

from collections.abc import Callable, Iterator, Sequence

from solander.access import Viewer
from solander.access.functions import MANAGE_ACCESS, may
from solander.errors import Forbidden
from solander.messages import _
from solander.site import Site, current_site
from solander.site.deposit.policies import Openings, policy_fields
from solander.site.deposit.shelf import DEPOSIT_KINDS, Shelf, handle_key, name_and_place
from solander.site.documents import Documents, Key
from solander.site.pages import page_and_place


def refuse_policy_fields(
    viewer: Viewer, documents: Documents, onto: Callable[[], Site] = current_site
) -> None:
    if refusal := policy_refusal(viewer, documents, onto):
        raise Forbidden(refusal)


def policy_refusal(
    viewer: Viewer, documents: Documents, onto: Callable[[], Site] = current_site
) -> str:
    """Why the viewer may not put these documents into the published site or the draft, if so.

    It compares what forms can write before and after, so it does not matter which document
    brings the field in: an input, a group, a list of qualifiers, a step or a mapping.
    """
    keys = [key for key in documents if key.kind in DEPOSIT_KINDS]
    if not keys or may(viewer, MANAGE_ACCESS):
        return ""
    before = onto()
    earlier, after = list({before, current_site()}), before.with_documents(documents)
    fields = {
        field
        for place in _places(after, keys)
        if not may(viewer, MANAGE_ACCESS, after.tree.nodes.get(place))
        for field in _added(earlier, after, place)
    }
    if not fields:
        return ""
    return _(
        "Who may see an item depends on %(fields)s. Only someone who may manage access can add"
        " that to a form, or change how it is filled in.",
        fields=", ".join(sorted(fields)),
    )


def _added(earlier: Sequence[Site], after: Site, place: str) -> Iterator[str]:
    fields = {field for site in (*earlier, after) for field in policy_fields(site, place)}
    old = {opening for site in earlier for opening in Openings(Shelf(site, place), fields)}
    for opening in set(Openings(Shelf(after, place), fields)) - old:
        if not any(one.covers(opening) for one in old):
            yield opening.field


def _places(site: Site, keys: list[Key]) -> set[str]:
    """Where the documents belong, and each place below that has something of its own."""
    own = {
        name_and_place(Key(kind, name))[1] for kind in DEPOSIT_KINDS for name in site.names(kind)
    }
    own |= {page_and_place(name)[1] for name in site.names("layout")}
    homes = {name_and_place(key)[1] for key in keys}
    return homes | {
        node.uuid
        for home in homes
        for node in site.tree.below(home or None)
        if node.uuid in own or site.is_own(handle_key(node.handle))
    }
