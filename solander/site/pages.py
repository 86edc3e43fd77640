"""The names of layout documents: a kind of page, and perhaps the place whose own layout it is."""

from .documents import Key

HOME = "@home"
COMMUNITY_PAGE = "@community"
COLLECTION_PAGE = "@collection"
PLACE_PAGES = (HOME, COMMUNITY_PAGE, COLLECTION_PAGE)


def layout_key(page: str, place: str = "") -> Key:
    """`page` is an entity type or one of the above; `place` is a community or collection."""
    return Key("layout", f"{page}.{place}" if place else page)


def page_and_place(name: str) -> tuple[str, str]:
    page, _dot, place = name.partition(".")
    return page, place


def is_entity_layout(name: str) -> bool:
    """For the whole site, and so one that a workbook holds."""
    return not name.startswith("@") and "." not in name
