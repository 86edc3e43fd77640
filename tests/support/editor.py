"""The layout editor, driven without JavaScript."""

from solander.site.drafts import draft_site


def press(page, value, **typed):
    """Presses the button with that value, in whichever little form it stands."""
    [button] = [one for one in page.all("button[name=do]") if one.get("value") == value]
    form = next(button.iterancestors("form"))
    return page.client.post(form.get("action"), {**dict(form.form_values()), "do": value, **typed})


def follow(page, text):
    return page.client.get(
        next(a.get("href") for a in page.all("a") if a.text_content().strip() == text)
    )


def settle(page, **changes):
    return page.submit(changes, selector="form.form")


def publish(client):
    return client.get("/admin/draft").submit(selector="#review")


def drafted(name="Publication"):
    return draft_site().layout(name)


def shape(part):
    """A tab or a box as nested lists of names."""

    def names(cell):
        return (
            list(cell.boxes)
            if hasattr(cell, "boxes")
            else [field.metadata for field in cell.fields]
        )

    return [[names(cell) for cell in row.cells] for row in part.rows]
