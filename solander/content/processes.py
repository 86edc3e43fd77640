"""Changes to deposit processes that need more than the right to edit forms."""

from collections.abc import Callable

from solander.access import Viewer
from solander.access.functions import MANAGE_ACCESS, may
from solander.errors import Forbidden
from solander.messages import _
from solander.site import Site
from solander.site.deposit.mappings import node_of
from solander.site.documents import Documents, Key, shipped


def may_set_review(viewer: Viewer, site: Site, key: Key) -> bool:
    """Review decides what becomes public, and who sees it before."""
    return may(viewer, MANAGE_ACCESS, node_of(site, key))


def authorise_review(viewer: Viewer, documents: Documents, onto: Callable[[], Site]) -> None:
    """`onto` gives the site that the documents go into: the published one or the draft."""
    for key, document in documents.items():
        if key.kind != "mapping" or may_set_review(viewer, before := onto(), key):
            continue
        old, new = before.document(key), document or shipped(key)
        if getattr(old, "review", None) != getattr(new, "review", None):
            raise Forbidden(_("Changing the review stages needs the right to manage access."))
