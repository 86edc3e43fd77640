from solander.access.system import SYSTEM
from solander.content.configuration import save_draft
from solander.content.themes import with_files
from solander.site.themes.types import Theme, theme_key
from tests.proof.changes import Change
from tests.support.themes import SVG, put_theme, zipped

AUDIENCES = {"zqdrafttheme": {"admin"}}


def build(world):
    put_theme(world.repo, "walked", {"a.svg": SVG})
    draft = with_files(Theme(title="zqdrafttheme"), {"a.svg": SVG + b"zqdrafttheme"})
    save_draft(SYSTEM, theme_key("walked"), draft, None)


def choices(world, rule):
    names, files = ["site", "walked", world.collection], ["a.svg", "_theme.css"]
    return {
        ("/admin/themes/",): [{"name": names, "digest": ["any"], "file": files}],
        ("/assets/themes/",): [{"theme": ["walked"], "digest": ["any"], "name": files}],
    }


def questions(world, url):
    return ["?theme-preview=walked"] if url == "/" else []


def changes(world):
    place = f"/admin/themes/{world.collection}"
    return {
        "/admin/themes": Change("/admin/themes", typed={"label": "New"}, press="new"),
        "/admin/themes/<name>": Change(place, "manager", {"title": "New"}),
        "/admin/themes/<name>/files": Change(
            f"{place}/files", "manager", {"archive": zipped({"t/theme.yaml": ""})}, "install"
        ),
    }
