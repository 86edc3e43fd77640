"""Which theme a request gets."""

from solander.ui.assets import asset_url
from solander.ui.page import Page
from solander.ui.themes.look import Look

from .request import gate


def look_of(page: Page) -> Look:
    logo = asset_url("logo.svg")
    return Look(gate().site.setting("site.name"), logo, logo)
