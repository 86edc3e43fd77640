import itertools
import random

from solander.access.system import SYSTEM
from solander.content.configuration import change_setting
from solander.site.layout.rules import is_wider, passes
from solander.site.layout.types import Field, FileFilter
from tests.support.layouts import box, layout, tab

SECRET = layout(box("open", "dc.title"), box("closed", "dc.description", level="admin"))


def messages(report):
    return [warning.message for warning in report.warnings]


def test_a_field_that_a_new_layout_drops_stays_restricted_until_it_is_placed(repo):
    uuid = repo.add({"dc.description": "secret"})
    repo.lay_out(SECRET)
    for unrelated in ("dc.title", "dc.publisher"):
        assert messages(repo.lay_out(layout(box("open", unrelated)))) == []
        assert "dc.description" not in repo.seen(uuid).metadata
        assert "dc.description" in repo.seen(uuid, "admin").metadata
    assert messages(repo.lay_out(layout(box("open", "dc.description")))) == [
        "dc.description becomes visible to more people: everyone (before: administrators)."
    ]
    assert "dc.description" in repo.seen(uuid).metadata


def test_going_back_to_the_shipped_layout_publishes_nothing(repo):
    uuid = repo.add({"dc.description": "secret"})
    repo.lay_out(SECRET)
    repo.lay_out(None)
    assert "dc.description" not in repo.seen(uuid).metadata


def test_a_public_box_taken_out_of_a_restricted_tab_does_not_publish_its_fields(repo):
    uuid = repo.add({"dc.description": "secret"})
    boxes = (box("open", "dc.title"), box("notes", "dc.description"))
    repo.lay_out(layout(tab("a", "open"), tab("b", "notes", level="admin"), *boxes))
    repo.lay_out(layout(tab("a", "open"), *boxes))
    assert "dc.description" not in repo.seen(uuid).metadata


def test_files_that_a_new_layout_drops_stay_restricted(repo):
    uuid = repo.add(files=[repo.file()])
    repo.lay_out(layout(box("files", Field(files=FileFilter()), level="admin")))
    repo.lay_out(layout(box("open", "dc.title")))
    assert repo.seen(uuid).files == ()


def test_showing_or_unlisting_a_hidden_field_is_reported(repo):
    assert (
        "dc.description.provenance is on the hidden list, but a public box shows it."
        in messages(repo.lay_out(layout(box("open", "dc.description.provenance"))))
    )
    report = change_setting(SYSTEM, "metadata.hidden", "")
    assert any(text.startswith("miur.person.cf becomes visible") for text in messages(report))


def test_wider_means_that_someone_new_passes():
    rng, roles = random.Random(7), ["admin", "owner", "editor", "group:a", "field:f"]
    people = [set(some) for size in range(6) for some in itertools.combinations(roles, size)]
    people = [person for person in people if "editor" in person or not person & {"admin", "owner"}]
    for _ in range(500):
        old, new = (
            frozenset(
                frozenset(rng.sample(roles, rng.randint(0, 2))) for _ in range(rng.randint(0, 3))
            )
            for _ in "ab"
        )
        assert is_wider(new, old) == any(passes(p, new) and not passes(p, old) for p in people)
