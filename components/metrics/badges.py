"""Badges that their providers' scripts draw. Without the script, each is a link."""

import re
from urllib.parse import quote, unquote, urlencode

from solander.addon import N_, Badge, Card, MetricContext, VisibleItem, _, metric

LINK = N_("Look it up")
_DOI = re.compile(r"10\.\d{4,9}/\S+")


def _doi(item: VisibleItem) -> dict[str, str]:
    """Whether it is stored bare, after doi: or as an address."""
    text = item.first("dc.identifier.doi")
    found = _DOI.search(unquote(text) if "://" in text else text)
    return {"doi": found[0]} if found else {}


def _pmid(item: VisibleItem) -> dict[str, str]:
    text = item.first("dc.identifier.pmid")
    return {"pmid": text} if text.isdecimal() else {}


def _data(key: dict[str, str]) -> dict[str, str]:
    return {f"data-{name}": value for name, value in key.items()}


@metric("altmetric", N_("Altmetric"), example=LINK)
def altmetric(context: MetricContext) -> Card | None:
    item = context.scene.item
    key = _doi(item) or (_pmid(item) if item.entity == "Publication" else {})
    if not key or item.entity not in ("Publication", "Product"):
        return None
    attributes = {"class": "altmetric-embed", "data-badge-type": "donut", **_data(key)}
    url = f"https://www.altmetric.com/details.php?{urlencode(key)}"
    badge = Badge("div", attributes, "_altmetric_embed_init")
    return Card(context.label, url=url, text=_(LINK), badge=badge)


@metric("dimensions", N_("Dimensions"), example=LINK)
def dimensions(context: MetricContext) -> Card | None:
    item = context.scene.item
    if item.entity != "Publication" or not (key := _doi(item)):
        return None
    attributes = {"class": "__dimensions_badge_embed__", "data-style": "small_circle", **_data(key)}
    url = f"https://badge.dimensions.ai/details/doi/{quote(key['doi'])}"
    badge = Badge("span", attributes, "__dimensions_embed.addBadges")
    return Card(context.label, url=url, text=_(LINK), badge=badge)


@metric("plumX", N_("PlumX"), example=LINK)
def plum_x(context: MetricContext) -> Card | None:
    if not (key := _doi(context.scene.item)):
        return None
    url = f"https://plu.mx/plum/a/?{urlencode(key)}"
    badge = Badge("a", {"class": "plumx-plum-print-popup", "href": url}, "__plumX.widgets.init")
    return Card(context.label, url=url, text=_(LINK), badge=badge)
