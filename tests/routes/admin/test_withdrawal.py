def test_withdrawing_leaves_a_tombstone_and_reinstating_undoes_it(repo):
    uuid = repo.add(title="Quillwort", owner="ann", files=[repo.file()])
    admin, reader, url = repo.client("admin"), repo.client(), f"/items/{uuid}"
    assert repo.client("ann").get(f"{url}/withdraw").status == 403
    page = admin.get(f"{url}/withdraw").submit()
    assert reader.get(url).text("h1") == "This item has been withdrawn"
    for path, status in (
        ("", 410),
        ("/full", 410),
        ("/boxes/heading", 404),
        ("/files/1/notes.txt", 404),
    ):
        seen = reader.get(url + path)
        assert (seen.status, "Quillwort" in seen.html) == (status, False)
    assert reader.found("quillwort") == []
    assert admin.get("/admin/withdrawn").attributes("data-item") == [uuid]
    page.submit()
    assert (reader.get(url).status, reader.found("quillwort")) == (200, [uuid])
