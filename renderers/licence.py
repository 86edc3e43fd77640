"""Creative Commons badges, from a group of two members: the licence's name, then its address."""

import re

from solander.addon import FieldContext, Markup, is_web_address, join, rendering, tag

_TERMS = re.compile(r"https?://(?:www\.)?creativecommons\.org/(?:licenses|publicdomain)/([a-z-]+)")
_PUBLIC_DOMAIN = {"zero": ["CC0"], "mark": ["PD"]}
EXAMPLE = (("Attribution-ShareAlike 4.0", "https://creativecommons.org/licenses/by-sa/4.0/"),)


@rendering("cclicense", structured=True, kinds=("group",), example=EXAMPLE)
def badge(context: FieldContext) -> str:
    return join(_licence(name, address, named=False) for name, address in _entries(context))


@rendering("cclicensefull", structured=True, kinds=("group",), example=EXAMPLE)
def badge_and_name(context: FieldContext) -> str:
    return join(_licence(name, address, named=True) for name, address in _entries(context))


def _entries(context: FieldContext) -> list[tuple[str, str]]:
    names = [member.metadata for member in context.field.members or ()] or [context.field.metadata]
    first, second = (context.item.metadata.get(name, ()) for name in [*names, ""][:2])
    addresses = [value.text for value in second] + [""] * len(first)
    return [
        (name.text, address)
        for name, address in zip(first, addresses, strict=False)
        if not name.is_gap
    ]


def _licence(name: str, address: str, *, named: bool) -> Markup:
    found = _TERMS.match(address)
    if not found:
        return tag(
            "div", tag("a", name, href=address, rel="license") if is_web_address(address) else name
        )
    terms = _PUBLIC_DOMAIN.get(found[1]) or ["CC", *found[1].upper().split("-")]
    marks = tag(
        "span",
        join(tag("span", term) for term in terms),
        class_="licence-marks",
        aria_hidden="true",
    )
    text = tag("span", name, class_=None if named else "visually-hidden")
    return tag("div", tag("a", marks, text, href=address, rel="license", class_="licence"))
