"""The site documents of menus and plain pages, and the settings of the trail."""

from solander.messages import N_

from . import plain_pages
from .kinds import Kind
from .menus.checks import check_menu, pattern_problem
from .menus.differences import menu_differences, menu_title
from .menus.types import MenuSpec, place_in
from .settings import setting

setting("trail.enabled", False, N_("Show each visitor the pages that they came through."))
setting(
    "trail.exclude",
    ("/admin*", "/account*"),
    N_("Patterns for the paths that the trail skips, such as /search*."),
    check=lambda patterns, _site: pattern_problem(patterns),
)

KINDS: dict[str, Kind] = {
    "menu": Kind(MenuSpec, menu_title, check_menu, menu_differences, "edit-theme", place_in),
    "page": Kind(
        plain_pages.PlainPage,
        plain_pages.page_title,
        plain_pages.check_page,
        plain_pages.page_differences,
        "edit-theme",
        place_in,
    ),
    "notice": Kind(
        plain_pages.PlainPage,
        plain_pages.notice_title,
        plain_pages.check_notice,
        plain_pages.notice_differences,
        "edit-theme",
    ),
}
