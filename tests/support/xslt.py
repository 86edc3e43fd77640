"""Themes with an XSLT stylesheet."""

import shutil

from solander.site.themes import folders
from solander.site.themes.types import Theme

from .repo import ROOT


def install_gazette(repo, place="site", stylesheet=None, files=()):
    folder = shutil.copytree(ROOT / "examples" / "gazette", repo.path / "themes" / "gazette")
    if stylesheet is not None:
        (folder / "page.xsl").write_text(stylesheet)
    for name in files:
        shutil.copy(ROOT / "static" / "images" / "logo.svg", folder / name)
    folders._watched.cache_clear()  # a process looks for themes once a second
    repo.publish("theme", place, Theme(extends="gazette"))
    return folder
