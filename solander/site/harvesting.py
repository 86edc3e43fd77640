"""The settings for harvesters and crawlers."""

import re
from collections.abc import Sequence

from solander.messages import N_, _

from .settings import setting

HOST, EMAIL, HDL_SETS = "oai.identifier_host", "oai.admin_email", "oai.hdl_sets"
PAGE_SIZE, ROBOTS = "oai.page_size", "robots.extra_lines"
LARGEST_PAGE = 1000


def _check_host(host: str, _site: object) -> str:
    fits = re.fullmatch(r"([A-Za-z0-9][\w.:-]*)?", host, re.ASCII) and not host.startswith("oai:")
    return "" if fits else _("Give only a host's name, such as repository.example.org.")


def _check_email(address: str, _site: object) -> str:
    return (
        ""
        if re.fullmatch(r"([^\s@]+@[^\s@]+\.[^\s@]+)?", address)
        else _("Give one email address.")
    )


def _check_size(size: int, _site: object) -> str:
    message = _("“%(text)s” is not a whole number from %(least)d to %(most)d.")
    return (
        "" if size <= LARGEST_PAGE else message % {"text": size, "least": 1, "most": LARGEST_PAGE}
    )


def _check_lines(lines: Sequence[str], _site: object) -> str:
    wrong = [line for line in lines if not re.fullmatch(r"(#|[A-Za-z-]+:)[^\r\n]*", line)]
    return _("“%(text)s” is not a line like Disallow: /private.", text=wrong[0]) if wrong else ""


setting(
    HOST,
    "",
    N_("The host in OAI identifiers. While this is empty, it is that of the site's address."),
    check=_check_host,
)
setting(EMAIL, "", N_("The address to which harvesters may write."), check=_check_email)
setting(
    HDL_SETS, False, N_("Also lists each OAI set under its older name, which begins with hdl_.")
)
setting(
    PAGE_SIZE, 100, N_("How many records a harvester gets at once."), least=1, check=_check_size
)
setting(ROBOTS, (), N_("Lines to add to robots.txt, such as Crawl-delay: 5."), check=_check_lines)
