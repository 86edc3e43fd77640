from tests.support.layouts import box, layout


def retitle(client, uuid, title):
    client.get(f"/items/{uuid}/edit").submit({"dc.title-0": title})


def test_history_says_who_changed_what_and_restores(repo):
    uuid, client = repo.add(title="The old grey marsh", owner="ann"), repo.client("ann")
    retitle(client, uuid, "The new grey marsh")
    page = client.get(f"/items/{uuid}/history")
    assert "ann@example.org" in page.text("[data-revision='2']")
    assert (page.texts("del"), page.texts("ins")) == (["old"], ["new"])
    assert "Restored revision 1" in page.submit().text("[data-revision='3']")
    assert repo.texts(uuid, "dc.title") == ["The old grey marsh"]
    assert page.submit().status == 409  # the page is from before the last change


def test_history_shows_nothing_that_the_editor_may_not_see(repo):
    repo.lay_out(layout(box("open", "dc.title"), box("closed", "dc.description", level="admin")))
    uuid = repo.add({"dc.description": "first secret"}, owner="ann")
    repo.client("admin").get(f"/items/{uuid}/edit").submit({"dc.description-0": "second secret"})
    assert "secret" in repo.client("admin").get(f"/items/{uuid}/history").html
    assert "secret" not in repo.client("ann").get(f"/items/{uuid}/history").html


def test_a_long_history_has_pages(repo):
    uuid, client = repo.add(), repo.client("admin")
    for number in range(21):
        retitle(client, uuid, f"Title {number}")
    first, second = (client.get(f"/items/{uuid}/history?page={n}") for n in (1, 2))
    assert (len(first.all("[data-revision] table")), second.attributes("data-revision")) == (
        20,
        ["2", "1"],
    )
