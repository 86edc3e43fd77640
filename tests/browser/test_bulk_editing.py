from playwright.sync_api import expect

from solander.sample.catalogue import uuid_of


def test_export_edit_upload_and_undo_on_a_phone(visit, demo):
    admin = visit("admin", width=320)
    page = admin.open("/search?query=marsh&f.type=Journal+article")

    def follow(role, name):
        with page.expect_navigation():
            page.get_by_role("main").get_by_role(role, name=name, exact=True).first.press("Enter")
        assert (name, admin.flaws()) == (name, [])

    follow("link", "Edit in bulk")
    page.go_back()
    follow("link", "Export records")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").press("Enter")
    text = download.value.path().read_text("utf-8").replace("storm wave", "winter wave")
    follow("link", "Upload records")
    # The empty rows make it large enough for a job.
    edited = {"name": "edited.csv", "mimeType": "text/csv", "buffer": text.encode() + b"\n" * 10**5}
    page.get_by_label("Files").set_input_files(edited)
    page.get_by_role("button", name="Preview the changes").press("Enter")
    expect(page.locator("ins").first).to_have_text("winter")
    page.wait_for_load_state()
    assert admin.flaws() == []
    follow("button", "Apply the changes")
    assert "winter wave" in demo.texts(uuid_of("marsh-0"), "dc.title")[0]
    follow("button", "Undo")
    follow("button", "Apply the changes")
    assert "storm wave" in demo.texts(uuid_of("marsh-0"), "dc.title")[0]
    for path in ("", "/merge/{okafor}?query=moreau", "/merge/{okafor}/{moreau}"):
        admin.open(f"/admin/bulk{path}")
        assert (path, admin.flaws()) == (path, [])
    follow("button", "Preview the changes")
    expect(page.locator("#cautions")).to_contain_text("different ORCID iDs")
