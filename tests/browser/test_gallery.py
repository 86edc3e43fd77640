import pytest

# Sets each listed property around its example, and returns those that change nothing.
IDLE = """() => [...document.querySelectorAll(".exhibit-properties code")].flatMap(code => {
    const exhibit = code.closest(".exhibit"), name = code.textContent;
    const stage = exhibit.querySelector(".stage");
    const keys = `color background-color border-block-end border-block-start border-inline-start
        border-radius font-size font-family line-height gap margin padding inline-size block-size
        max-inline-size max-block-size fill stroke box-shadow accent-color`.split(/\\s+/);
    const looks = part => {
        const style = getComputedStyle(part);
        return keys.map(key => style.getPropertyValue(key)).join();
    };
    const parts = [...stage.querySelectorAll("*")];
    const before = parts.map(looks);
    const changes = ["rgb(1 2 3)", "37px"].some(value => {
        stage.style.setProperty(name, value);
        const changed = parts.some((part, place) => looks(part) !== before[place]);
        stage.style.removeProperty(name);
        return changed;
    });
    return changes ? [] : [`${exhibit.id} ${name}`];
}).join()"""


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (320, "dark")])
def test_the_gallery_is_accessible(visit, width, scheme):
    visitor = visit("admin", width=width, scheme=scheme)
    assert visitor.open("/admin/gallery").locator(".stage").count() > 40
    assert visitor.flaws() == []


def test_each_listed_property_has_an_effect(visit):
    page = visit("admin").open("/admin/gallery")
    assert page.locator(".exhibit-properties code").count() > 100
    page.locator("#renderings-tag .exhibit-properties").evaluate(
        "list => list.insertAdjacentHTML('beforeend', '<code>--danger</code>')"
    )
    assert page.evaluate(IDLE) == "renderings-tag --danger"
