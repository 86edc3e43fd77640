"""Tells programs from people by the User-Agent header."""

import re
from functools import lru_cache

# Scripts and libraries seldom pose as a browser, so they need no list.
_BROWSER = re.compile(r"(Mozilla|Opera|Lynx|w3m|E?Links|Dillo|NetSurf|UCWEB)\b")
# Those that do mostly say what they are, or where to complain. Cubot makes phones.
_ROBOT = re.compile(
    r"(?<!cu)bot|crawl|spider|slurp|scrap|harvest|archiv|fetch|index|scan|monitor|check|preview"
    r"|validat|headless|phantom|selenium|puppeteer|playwright|lighthouse|pingdom|uptime|httrack"
    r"|powershell|google(?:other|-)|-google|externalhit|-user\b|agent|zotero|lockss|https?:|@"
    r"|^mozilla/[\d.]+(?: \(compatible;?\))?$",
    re.IGNORECASE,
)


@lru_cache(maxsize=4096)
def is_robot(agent: str) -> bool:
    return not _BROWSER.match(agent) or bool(_ROBOT.search(agent))
