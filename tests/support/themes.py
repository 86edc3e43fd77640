"""Short ways to make themes, and to see what a page got of one."""

import io
import zipfile

from PIL import Image

from solander.content.themes import with_files
from solander.site.themes import folders
from solander.site.themes.types import Theme

SVG = (
    b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 8"><circle cx="4" cy="4" r="4"/></svg>'
)
FONT = b"wOF2 and no more"


def png(colour="red"):
    Image.new("RGB", (40, 20), colour).save(target := io.BytesIO(), "PNG")
    return target.getvalue()


def put_theme(repo, name, files=None, **parts):
    return repo.publish("theme", name, with_files(Theme(**parts), files or {}))


def put_on_server(repo, name, files):
    for path, content in ({"theme.yaml": ""} | files).items():
        target = repo.path / "themes" / name / path
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(content.encode() if isinstance(content, str) else content)
    folders._watched.cache_clear()  # as a second's wait would


def zipped(files):
    with zipfile.ZipFile(target := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return target.getvalue()


def css_of(page):
    urls = page.attributes("href", 'link[href*="/themes/"][rel=stylesheet]')
    return "".join(page.client.get(url).html for url in urls)


def logo_of(page):
    return page.client.get(page.one(".brand img").get("src")).response.data


def publish_draft(client):
    assert "Readers see it now" in client.get("/admin/draft").submit().text()
