"""Badges that another host's script draws, and what they need of the Content-Security-Policy."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from solander.site import Site
from solander.site.metrics import badge_setting
from solander.site.settings import settings

# Strict, because what matches goes into a header.
_ORIGIN = re.compile(r"https?://(\*\.)?[a-zA-Z0-9][a-zA-Z0-9.-]*(:[0-9]+)?(?=/|\Z)")
_WIDENED = ("script-src", "style-src", "img-src", "font-src", "connect-src", "frame-src")


@dataclass(frozen=True)
class Badge:
    """What a script looks for, and the function that makes it look again."""

    element: str
    attributes: Mapping[str, str]
    start: str  # a path from `window`, such as "provider.widgets.init"


def is_enabled(site: Site, name: str) -> bool:
    key = badge_setting(name, "enabled")
    return key in settings and bool(site.setting(key))


def script_of(site: Site, name: str) -> str:
    """Empty if the setting is no web address. The card is then a plain link."""
    script: str = site.setting(badge_setting(name, "script"))
    return script if _ORIGIN.match(script) else ""


def origins_of(site: Site, name: str) -> list[str]:
    addresses = (script_of(site, name), *site.setting(badge_setting(name, "hosts")))
    return [found[0] for found in map(_ORIGIN.match, addresses) if found]


def widened(policy: str, origins: Iterable[str]) -> str:
    """Badges style what they draw inline. Inline scripts stay forbidden."""
    more = " ".join(dict.fromkeys(origins))
    extra = dict.fromkeys(_WIDENED, f" {more}")
    extra["style-src"] += " 'unsafe-inline'"
    extra["img-src"] += " data:"
    directives = filter(None, (part.strip() for part in policy.split(";")))
    return "; ".join(part + extra.get(part.split()[0], "") for part in directives)
