"""The pages of administration that a viewer is offered, in groups."""

from solander.access import Viewer
from solander.messages import N_, _

from ..page import AdminPage, Link, admin_pages

OVERVIEW = "/admin"
LONGEST_UNGROUPED = 6

# The label and icon of each group.
GROUPS = {
    "content": (N_("Content"), "collection"),
    "design": (N_("Design"), "edit"),
    "people": (N_("People and rights"), "person"),
    "system": (N_("System"), "settings"),
}
# For a page that names no group: how its address goes on after /admin/.
_BY_ADDRESS = {
    "content": ("withdrawn", "unlisted", "import", "export", "batch", "bin", "deposit", "curat"),
    "design": (
        *("layout", "form", "process", "list", "quer", "field", "draft", "gallery"),
        *("theme", "label", "language", "translat", "search", "discovery", "browse"),
    ),
    "people": ("people", "group", "grant", "profile", "reading"),
    "system": ("mail", "audit", "addons", "setting", "backup", "job", "health"),
}
_BY_ORDER = ((20, "content"), (40, "design"), (50, "people"))


def group_of(page: AdminPage) -> str:
    rest = page.url.removeprefix(f"{OVERVIEW}/")
    by_address = (group for group, starts in _BY_ADDRESS.items() if rest.startswith(starts))
    by_order = (group for below, group in _BY_ORDER if page.order < below)
    return page.group if page.group in GROUPS else next(by_address, next(by_order, "system"))


def offered_to(viewer: Viewer) -> list[AdminPage]:
    pages = (page for page in admin_pages.values() if page.offered_to(viewer))
    return sorted(pages, key=lambda page: page.order)


def grouped(pages: list[AdminPage]) -> list[tuple[str, str, list[AdminPage]]]:
    """The label, icon and pages of each group that has any. The overview is in none."""
    return [
        (_(label), icon, members)
        for group, (label, icon) in GROUPS.items()
        if (members := [one for one in pages if one.url != OVERVIEW and group_of(one) == group])
    ]


def admin_links(pages: list[AdminPage]) -> list[Link]:
    if len(pages) <= LONGEST_UNGROUPED:
        return _links(pages)
    groups = [Link(label, "", icon, _links(members)) for label, icon, members in grouped(pages)]
    return [*_links([one for one in pages if one.url == OVERVIEW]), *groups]


def _links(pages: list[AdminPage]) -> list[Link]:
    return [Link(_(one.label), one.url, one.icon) for one in pages]
