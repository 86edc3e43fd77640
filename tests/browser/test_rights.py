from playwright.sync_api import expect


def test_a_manager_closes_a_file_restricts_an_item_and_switches_role(visit):
    manager, reader = visit("manager"), visit(refusals=[404])
    page = manager.open("/items/{sodium-0}/boxes/files/edit")
    page.get_by_text("Who can read it").click()
    expect(page.get_by_label("Researchers")).to_be_hidden()
    page.get_by_label("Readers").select_option("groups")
    page.get_by_label("Researchers").check()
    assert manager.flaws() == []
    page.get_by_role("button", name="Save").click()
    expect(manager.box("files").get_by_role("link", name="Download")).to_be_visible()
    expect(
        reader.open("/items/{sodium-0}").get_by_role("link", name="Request a copy")
    ).to_be_visible()

    page.get_by_role("link", name="Who can see this?").click()
    page.get_by_label("Restricted: only").check()
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("It is restricted to no group")).to_be_visible()
    expect(reader.open("/items/{sodium-0}").get_by_text("There is no such item.")).to_be_visible()

    page.get_by_role("link", name="All my roles").click()
    page.get_by_label("Reviewer").check()
    page.keyboard.press("Enter")
    expect(page.locator(".account-role")).to_contain_text("Reviewer")
    expect(page.get_by_role("link", name="Grants")).to_have_count(0)


def test_the_pages_about_rights_are_accessible_on_a_phone(visit):
    admin, manager = visit("admin", width=320), visit("manager", width=320)
    managed = ["grants", "grants/new", "profiles", "profiles/edit/editor", "reading", "unlisted"]
    pages = [(admin, f"/admin/{name}") for name in managed]
    pages += [(admin, "/items/{timber-5}/access?person=manager"), (admin, "/items/{okafor}/edit")]
    for visitor, path in [*pages, (manager, "/acting"), (visit(width=320), "/items/{timber-5}")]:
        visitor.open(path)
        assert visitor.flaws() == [], path
