import pytest


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("a.vtt", "text/vtt"),
        ("a.webm", "video/webm"),
        ("a.WAV", "audio/wav"),
        ("a.mp3", "audio/mpeg"),
        ("a.m4a", "audio/mp4"),
        ("a.ogg", "audio/ogg"),
    ],
)
def test_recordings_and_captions_are_served_in_parts_with_their_type(repo, name, expected):
    uuid = repo.add(files=[repo.file(name, b"0123456789")])
    page = repo.client().get(f"/items/{uuid}/files/1/{name}", {"Range": "bytes=4-"})
    assert (page.status, page.response.mimetype, page.html) == (206, expected, "456789")
