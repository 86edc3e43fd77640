"""The colours, fonts and sizes that a theme can set. Each is a custom property of our CSS."""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import NamedTuple

from solander.home import HOME
from solander.messages import N_

COLOURS = {
    "accent": N_("Links and buttons"),
    "on-accent": N_("Text on buttons"),
    "accent-wash": N_("Highlights"),
    "paper": N_("Page background"),
    "surface": N_("Header and boxes"),
    "wash": N_("Shaded areas"),
    "ink": N_("Text"),
    "muted": N_("Secondary text"),
    "banner": N_("Banner"),
    "on-banner": N_("Text on the banner"),
    "line": N_("Lines"),
    "line-strong": N_("Borders of inputs"),
    "danger": N_("Errors"),
    "danger-wash": N_("Background of errors"),
    "warning": N_("Warnings"),
    "warning-wash": N_("Background of warnings"),
    "success": N_("Confirmations"),
    "success-wash": N_("Background of confirmations"),
}
FONTS = {"text": N_("Text"), "heading": N_("Headings"), "code": N_("Code")}
SCHEMES = ("light", "dark")


class Size(NamedTuple):
    label: str
    least: float
    most: float
    step: float
    unit: str = "rem"


SIZES = {
    "text-size": Size(N_("Text size"), 0.75, 1.5, 0.0625),
    "leading": Size(N_("Line spacing"), 1.2, 2.2, 0.05, ""),
    "page-width": Size(N_("Page width"), 48, 160, 1),
    "prose-width": Size(N_("Width of running text"), 28, 100, 1),
    "sidebar-width": Size(N_("Sidebar width"), 9, 24, 0.5),
    "label-width": Size(N_("Width of field labels"), 6, 20, 0.5),
    "logo-height": Size(N_("Logo height"), 1, 8, 0.25),
    "radius": Size(N_("Rounding of corners"), 0, 1.5, 0.0625),
}

# What is drawn on what, and the contrast that WCAG 2.2 asks of it at level AA.
_GROUNDS = ("paper", "surface", "wash", "accent-wash")
_PAIRS = (
    *((front, back, 4.5) for front in ("ink", "muted", "accent") for back in _GROUNDS),
    ("on-accent", "accent", 4.5),
    ("on-banner", "banner", 4.5),
    ("line-strong", "surface", 3),
    *((one, f"{one}-wash", 4.5) for one in ("danger", "warning", "success")),
)
_COLOUR = re.compile(r"#([0-9a-fA-F]{3}){1,2}")
_FAMILY = r"""\s*(?:"[\w .+-]+"|'[\w .+-]+'|-?[^\W\d][\w -]*)\s*"""


class Weak(NamedTuple):
    front: str
    back: str
    ratio: float
    needed: float


def is_colour(text: str) -> bool:
    return _COLOUR.fullmatch(text) is not None


def is_font_list(text: str) -> bool:
    return len(text) <= 300 and all(re.fullmatch(_FAMILY, one) for one in text.split(","))


def in_full(colour: str) -> str:
    """With six digits, as a colour input wants it."""
    return (colour if len(colour) > 4 else re.sub(r"\w", r"\g<0>\g<0>", colour)).lower()


@cache
def standard(scheme: str = "light") -> dict[str, str]:
    """Our own value of every custom property."""
    text = (HOME / "static/css/00-tokens.css").read_text(encoding="utf-8")
    text = text.partition("@media")[0] if scheme == "light" else text
    return dict(re.findall(r"^\s+--([\w-]+): (.+);$", text, re.MULTILINE))


def palette(scheme: str, own: Mapping[str, str]) -> dict[str, str]:
    """Every colour: those given, and ours for the rest."""
    return {
        name: in_full(own[name] if is_colour(own.get(name, "")) else standard(scheme)[name])
        for name in COLOURS
    }


def weak_pairs(colours: Mapping[str, str]) -> Iterator[Weak]:
    for front, back, needed in _PAIRS:
        if (ratio := contrast(colours[front], colours[back])) < needed:
            yield Weak(front, back, int(ratio * 10) / 10, needed)


def contrast(one: str, other: str) -> float:
    darker, lighter = sorted(map(_luminance, (one, other)))
    return (lighter + 0.05) / (darker + 0.05)


def _luminance(colour: str) -> float:
    parts = (byte / 255 for byte in bytes.fromhex(in_full(colour)[1:]))
    red, green, blue = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in parts)
    return float(0.2126 * red + 0.7152 * green + 0.0722 * blue)
