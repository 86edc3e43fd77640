import pytest

from tests.support.editor import publish, settle
from tests.support.layouts import box, layout
from tests.support.repo import ROOT


def test_shout_is_offered_after_a_restart_and_draws(repo, start):
    repo.lay_out(layout(box("b", "dc.title", "dc.publisher")))
    item, url = (
        repo.add({"dc.publisher": "Tern"}),
        "/admin/layouts/Publication/boxes/b/fields/0-0-1",
    )
    assert "shout" not in repo.client("admin").get(url).texts("#rendering option")
    admin = start({"shout.py": (ROOT / "examples" / "shout.py").read_text()}).client("admin")
    assert "shout" in admin.get(url).texts("#rendering option")
    settle(admin.get(url), rendering="shout")
    publish(admin)
    assert "TERN" in repo.client().get(f"/items/{item}").text("[data-box=b]")


@pytest.mark.parametrize("wrong", ['("Bad", "/bad")', "None", 'Link("Bad", "/bad", ["x"])'])
def test_what_is_no_link_is_left_out_and_reported(start, wrong):
    source = f"""
        from solander.addon import Link, hook

        @hook("item_links")
        @hook("place_links")
        @hook("account_links")
        def add(links):
            links += [{wrong}, Link("Good", "/good")]
    """
    repo = start({"linker.py": source})
    admin = repo.client("admin")
    for url in (f"/items/{repo.add()}", "/", "/account"):
        page = admin.get(url)
        assert (page.status, page.attributes("href", "[href='/good'], [href='/bad']")) == (
            200,
            ["/good"],
        )
    causes = admin.get("/admin/addons").texts("[data-addon=linker] .addon-cause")
    assert ["is not a Link" in cause for cause in causes] == [True] * 3


def test_an_options_failing_choices_or_check_is_passed_over_and_reported(start):
    source = """
        from solander.addon import Box, Option, box

        @box("ODD", options=[
            Option("a", "", "", choices=lambda site: 1 / 0),
            Option("b", "", "", choices=["no", "mapping"]),
            Option("c", "", "", check=lambda value, site: {}[value]),
        ])
        class Odd(Box):
            def draw(self):
                return self.option("a") + self.option("c")
    """
    repo = start({"odd.py": source})
    repo.lay_out(layout(box("t", "dc.title"), box("odd", type="ODD")))
    admin = repo.client("admin")
    settle(admin.get("/admin/layouts/Publication/boxes/odd"), option_a="Sea", option_c="side")
    publish(admin)
    assert "Seaside" in admin.get(f"/items/{repo.add()}").html
    assert admin.get("/admin/addons").texts(".addon-cause code") == [
        "Option('a').choices",
        "Option('b').choices",
        "Option('c').check",
    ]
