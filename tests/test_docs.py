import re

import pytest

from solander.cli import cli
from solander.site.components import box_types, renderings
from solander.site.settings import settings
from tests.support.repo import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_manual_names_every_command_setting_box_type_and_rendering(flask_app):
    manual = "".join(page.read_text() for page in PAGES)
    names = [*cli.commands, *settings, *box_types, *renderings]
    assert [name for name in names if not re.search(rf"`{re.escape(name)}[` .]", manual)] == []
