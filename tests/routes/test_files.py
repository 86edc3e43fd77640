import pytest

from solander.sample.pdf import paper


@pytest.fixture
def url(repo):
    return f"/items/{repo.add(files=[repo.file('Über 京.bin', b'0123456789')])}/files/1/any-name"


@pytest.mark.parametrize(
    ("wanted", "status", "body", "span"),
    [
        ("bytes=2-4", 206, "234", "bytes 2-4/10"),
        ("bytes=7-", 206, "789", "bytes 7-9/10"),
        ("bytes=-2", 206, "89", "bytes 8-9/10"),
        ("bytes=-99", 206, "0123456789", "bytes 0-9/10"),
        ("bytes=8-99", 206, "89", "bytes 8-9/10"),
        ("bytes=0-1,5-6", 200, "0123456789", None),
        ("nonsense", 200, "0123456789", None),
    ],
)
def test_ranges(repo, url, wanted, status, body, span):
    page = repo.client().get(url, {"Range": wanted})
    assert (page.status, page.html, page.headers.get("Content-Range")) == (status, body, span)
    assert page.headers["Content-Length"] == str(len(body))


def test_conditions_and_head(repo, url):
    client = repo.client()
    head = client.http.head(url)
    assert (head.data, head.content_length, head.headers["Accept-Ranges"]) == (b"", 10, "bytes")
    tag = head.headers["ETag"]
    assert client.get(url, {"If-None-Match": tag}).status == 304
    assert client.get(url, {"If-Match": '"other"'}).status == 412
    assert client.get(url, {"Range": "bytes=2-", "If-Range": tag}).status == 206
    assert client.get(url, {"Range": "bytes=2-", "If-Range": '"other"'}).status == 200
    beyond = client.get(url, {"Range": "bytes=10-"})
    assert (beyond.status, beyond.headers["Content-Range"]) == (416, "bytes */10")


def test_a_name_beyond_ascii_is_kept(repo, url):
    assert (
        "filename*=UTF-8''%C3%9Cber%20%E4%BA%AC.bin"
        in repo.client().get(url).headers["Content-Disposition"]
    )


@pytest.mark.parametrize(
    "name", ["x.html", "x.svg", "x.xhtml", "x.xml", "x.js", "x.pdf", "x.png", "x"]
)
def test_uploaded_markup_never_runs(repo, name):
    uuid = repo.add(
        files=[repo.file(name, b"<svg onload='alert(1)'><script>alert(1)</script></svg>")]
    )
    headers = repo.client().get(f"/items/{uuid}/files/1/{name}").headers
    assert headers["Content-Disposition"].startswith("attachment")
    assert headers["Content-Security-Policy"].startswith("sandbox;")
    assert headers["X-Content-Type-Options"] == "nosniff"
    assert "script" not in headers["Content-Type"]


def test_a_real_pdf_opens_in_the_browser(repo):
    uuid = repo.add(files=[repo.file("no extension", paper("T", "A", "B", "S"))])
    headers = repo.client().get(f"/items/{uuid}/files/1/x").headers
    assert (headers["Content-Type"], headers["Content-Disposition"][:6]) == (
        "application/pdf",
        "inline",
    )
    assert repo.client().get(f"/items/{uuid}/files/2/x").status == 404
