"""The example package, installed, on a real server."""

import os

import pytest
from playwright.sync_api import expect

from solander.site.documents import SETTINGS
from tests.support.addons import install_player, write
from tests.support.browser import Visitor
from tests.support.layouts import box, layout, tab
from tests.support.media import CAPTIONS, wav, webm
from tests.support.processes import server


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    return install_player(tmp_path_factory.mktemp("player"))


@pytest.fixture
def visitor(browser, repo, installed, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(installed), prepend=os.pathsep)
    write(repo, {"broken.py": "import no_such_module"})
    repo.account("admin")
    with server(repo.path) as running:
        yield (visitor := Visitor(browser, running.url))
        visitor.page.context.close()
    assert visitor.errors == []


def until(player, test):
    """`m` is the media element."""
    player.locator("audio, video").evaluate(
        f"""async m => {{
            for (let tries = 0; !({test}); tries++) {{
                if (tries > 300) throw new Error(`at ${{m.currentTime}}: ${{m.error?.message}}`);
                await new Promise(done => setTimeout(done, 50));
            }}
        }}"""
    )


def test_sound_and_video_seek_with_captions_until_switched_off(repo, visitor):
    contents = {"a.webm": webm(), "a.en.vtt": CAPTIONS, "b.wav": wav(), "b.vtt": CAPTIONS}
    files = [repo.file(name, content) for name, content in {**contents, "c.wav": wav(1)}.items()]
    url = f"/items/{repo.add(files=files)}"
    page = visitor.open(url)
    players = page.locator("media-player")
    expect(players).to_have_count(3)
    assert (page.locator("audio").count(), page.locator("track").count()) == (1, 2)
    for player in players.all()[:2]:
        until(player, "m.duration === 30 && m.seekable.end(0) === 30")
        player.get_by_role("button", name="Forward 10 seconds").dblclick()
        until(player, "!m.seeking && m.currentTime === 20")
        player.locator("video").evaluate("m => m.play()")
        until(player, "m.currentTime > 20 && m.textTracks[0].activeCues?.[0]?.text === 'High tide'")
    until(players.first, "m.videoWidth === 320 && m.textTracks[0].language === 'en'")
    page.set_viewport_size({"width": 320, "height": 800})
    assert visitor.flaws() == []
    expect(visitor.open(f"{url}?lang=es").get_by_text("Avanzar 10 segundos")).to_have_count(3)

    visitor.open("/?lang=en")
    visitor.sign_in("admin@example.org")
    visitor.open("/admin/addons")
    expect(page.locator("[data-addon=player]")).to_contain_text("solander-player 1.0.0")
    assert visitor.flaws() == []
    with page.expect_navigation():
        page.get_by_role("button", name="Switch off player").press("Enter")
    expect(visitor.open(url).locator("media-player")).to_have_count(0)


def test_a_box_brings_its_script_and_stylesheet_in_a_swap(repo, visitor):
    repo.publish(*SETTINGS, {"player.overlay": False})
    boxes = box("title", "dc.title"), box("play", type="PLAYER")
    repo.lay_out(layout(*boxes, tab("about", "title"), tab("listen", "play", priority=1)))
    page = visitor.open(f"/items/{repo.add(files=[repo.file('a.wav', wav())])}")
    expect(player := page.locator("media-player")).to_have_count(0)
    for _again in range(2):
        page.locator("[data-tab=listen]").click()
        expect(player).to_have_css("display", "block")
        until(player, "m.duration === 30")
        player.get_by_role("button", name="Forward 10 seconds").click()
        until(player, "m.currentTime === 10")
        page.locator("[data-tab=about]").click()
        expect(player).to_have_count(0)
    assert visitor.loads == []
