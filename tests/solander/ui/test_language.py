import pytest
from msgspec.structs import replace

from solander.site.layout.types import Field
from solander.store.records import Policy, Value
from tests.support.languages import shipping
from tests.support.layouts import box, group, layout, tab


@pytest.fixture
def spanish(tmp_path, monkeypatch):
    yield from shipping(tmp_path, monkeypatch)


def test_the_parameter_beats_the_cookie_which_beats_the_browser(repo, spanish):
    client, url = repo.client(), f"/items/{repo.add({'dc.description.abstract': 'x'})}"
    page = client.get(url, {"Accept-Language": "xx, es-MX;q=0.8"})
    assert (page.root.get("lang"), page.text(".account"), page.text("[data-box=abstract] h2")) == (
        "es",
        "Entrar",
        "Resumen",
    )
    assert "Set-Cookie" not in page.headers
    assert client.get(f"{url}?lang=en", {"Accept-Language": "es"}).text(".account") == "Sign in"
    assert client.get(url, {"Accept-Language": "es"}).text(".account") == "Sign in"
    assert client.get(f"{url}?lang=../../x").status == 200


def test_the_days_of_a_policy_are_written_as_the_reader_writes_them(repo, spanish):
    uuid = repo.add(files=[replace(repo.file(), policies=(Policy(start="2999-05-31"),))])
    page = repo.client("admin").get(f"/items/{uuid}/edit?lang=es")
    assert "Open to everyone from 31 de mayo de 2999." in page.text("main")


def test_preferring_a_language_never_drops_untagged_values_names_or_members(repo):
    both = [Value("uno", "es"), Value("one", "en_US"), Value("1")]
    fields = ("dc.subject", "dc.creator", "crisrp.education")
    repo.lay_out(
        layout(box("b", *(Field(name, "L") for name in fields[:2]), group(fields[2], label="L")))
    )
    url = f"/items/{repo.add(dict.fromkeys(fields, both))}"

    def shown(code):
        page = repo.client().get(f"{url}?lang={code}")
        return page.texts(".value") + page.texts("td")

    everything = ["uno", "one", "1"] * 2
    assert shown("es") == ["uno", "1", *everything]
    assert shown("de") == ["one", "1", *everything]
    assert repo.client().get(f"{url}/full").texts("td [lang=es]") == ["uno"] * 3


FIELD = "layout.field.label."


@pytest.mark.parametrize(
    ("selector", "keys"),
    [
        ("[data-tab=t]", ["layout.tab.header.Publication.t", "layout.tab.header.t", "Label"]),
        ("summary h2", ["layout.box.header.Publication.b", "layout.box.header.b", "Label"]),
        (
            "dt",
            [
                *(
                    FIELD + k
                    for k in (
                        "Publication.[dc.title]",
                        "Publication.dc.title",
                        "[dc.title]",
                        "Label",
                    )
                ),
                "layout.field.header.Label",
            ],
        ),
        ("th", [f"{FIELD}Publication.NESTED[dc.title]", f"{FIELD}Publication.dc.title"]),
    ],
)
def test_the_first_label_key_with_a_translation_wins(repo, selector, keys):
    field = Field("dc.title", "Label", "table", (Field("dc.title", "Label"),))
    repo.lay_out(
        layout(tab("t", "b", label="Label"), tab("u", "b"), box("b", field, label="Label"))
    )
    url = f"/items/{repo.add()}"
    for skipped in range(len(keys) + 1):
        repo.publish("labels", "en", {key: f"by {key}" for key in keys[skipped:]})
        assert (
            repo.client().get(url).text(selector)
            == [*(f"by {key}" for key in keys), "Label"][skipped]
        )


def test_a_list_names_types_in_the_readers_language(repo):
    repo.add({"dc.type": "Journal article"})
    repo.add({"dc.type": "Limerick"})
    page = repo.client().get("/search?lang=es")
    assert sorted(page.texts(".hit-facts")) == ["Artículo de revista", "Limerick"]
    assert any("Artículo de revista" in text for text in page.texts("a[href*='f.type=Journal']"))
