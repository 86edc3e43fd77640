import io

import pytest
from PIL import Image

from solander.site import current_site
from solander.ui.origin import site_origin
from tests.support.layouts import box, layout
from tests.support.providers import configure, entries

STRANGER = {"Host": "stranger.example", "X-Forwarded-Host": "stranger.example"}


@pytest.mark.parametrize(
    ("trusted", "forwarded", "reader"),
    [
        ("", "192.0.2.1", "127.0.0.1"),
        ("10.0.0.0/8", "192.0.2.1", "127.0.0.1"),
        ("127.0.0.1", "192.0.2.66, 192.0.2.1", "192.0.2.1"),
        ("127.0.0.1, 10.0.0.0/8", "192.0.2.66, 2001:DB8::1, ::ffff:10.0.0.7", "2001:db8::1"),
        ("127.0.0.1", "192.0.2.66, nonsense", "127.0.0.1"),
    ],
)
def test_only_trusted_proxies_name_the_reader(repo, trusted, forwarded, reader):
    configure({"proxy.trusted": trusted})
    form = repo.client().get("/login")
    form.submit({"email": "a@b", "password": "c"}, headers={"X-Forwarded-For": forwarded})
    assert entries("Failed to sign in") == [f"password, {reader}: wrong name or password"]


@pytest.mark.parametrize(
    ("settings", "secure"),
    [({}, False), ({"proxy.trusted": "127.0.0.1"}, True), ({"site.url": "https://a.test"}, True)],
)
def test_https_brings_secure_cookies_and_hsts(repo, settings, secure):
    configure(settings)
    headers = repo.client().get("/login?lang=en", {"X-Forwarded-Proto": "https"}).headers
    cookies = headers.getlist("Set-Cookie")
    assert ["Secure" in cookie for cookie in cookies] == [secure] * 2
    assert all("HttpOnly" in cookie and "SameSite=Lax" in cookie for cookie in cookies)
    assert ("Strict-Transport-Security" in headers) == secure


@pytest.mark.parametrize(
    ("url", "host", "origin"),
    [
        ("", "localhost:8000", "http://localhost:8000"),
        ("", "localhost.stranger.example", ""),
        ("https://repository.example/", "localhost", "https://repository.example"),
    ],
)
def test_what_absolute_links_begin_with(repo, url, host, origin):
    configure({"site.url": url})
    with repo.app.test_request_context(headers={"Host": host}):
        assert site_origin(current_site()) == origin


def test_no_answer_repeats_the_host_header(repo):
    cite = box("cite", type="TEMPLATE", options={"template": "includes/cite.html"})
    repo.lay_out(layout(box("pictures", type="IIIFVIEWER"), cite))
    Image.new("RGB", (4, 4)).save(picture := io.BytesIO(), "PNG")
    uuid = repo.add({"dspace.iiif.enabled": "true"}, files=[repo.file("a.png", picture.getvalue())])
    paths = [f"/items/{uuid}/manifest.json", f"/items/{uuid}/boxes/cite"]
    for path in paths:
        answer = repo.client().get(path, STRANGER)
        assert answer.status == 200
        assert "stranger" not in f"{answer.headers}{answer.html}"
    mended = repo.client().get(f"/items//{uuid}?a=b", STRANGER)
    assert (mended.headers["Location"], mended.html) == (f"/items/{uuid}?a=b", "")
    configure({"site.url": "https://repository.example"})
    for path in paths:
        assert "https://repository.example/" in repo.client().get(path, STRANGER).html


def test_nothing_private_may_stay_in_a_shared_cache(repo):
    item = f"/items/{repo.add(files=[repo.file()])}"
    download, ann = f"{item}/files/1/notes.txt", repo.client("ann")
    public = repo.client().get(download)
    assert (public.status, public.headers["Cache-Control"]) == (200, "no-cache")
    assert {"Cookie", "Authorization"} <= set(public.response.vary)
    answers = [
        *map(ann.get, (item, download, "/admin", "/nowhere")),
        ann.get(download, {"Range": "bytes=0-1"}),
        ann.get(download, {"Range": "bytes=99-"}),
        ann.get(download, {"If-None-Match": public.headers["ETag"]}),
        *map(repo.client().get, ("/nowhere", "/login", "/?lang=en")),
    ]
    assert {answer.headers["Cache-Control"] for answer in answers} == {"private, no-cache"}
    assert ann.get("/assets/x/missing.css").headers["Cache-Control"] == "private, no-cache"
