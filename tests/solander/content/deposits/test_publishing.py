import pytest
from msgspec.structs import replace

from solander.access import Gate
from solander.access.system import SYSTEM
from solander.content.deposits import review
from solander.content.deposits.submitting import submit
from solander.content.editions import create_edition
from solander.content.grants import revoke
from solander.content.items import create_item, save_item
from solander.errors import Conflict, Forbidden, Invalid
from solander.sample.parts import metadata
from solander.site import current_site
from solander.site.deposit.types import Stage
from solander.site.profiles import Profile
from solander.store import deposits, items
from solander.store.grants import grants_to
from solander.store.records import Policy, Record
from tests.support.mail import collect
from tests.support.repo import link
from tests.support.reviewing import allow, change, draft, require_review, submitted

OWNER = "dspace.object.owner"


def test_without_review_it_is_published_at_once_and_once(repo):
    uuid = submitted(repo)
    assert submit(repo.viewer("ada"), uuid).state == "published"
    assert (repo.client().found("tides"), len(collect())) == ([uuid], 1)
    assert repo.client().get(f"/handle/{items.load(uuid).handle}").status == 301
    [accessioned] = repo.texts(uuid, "dc.date.accessioned")
    assert repo.texts(uuid, "dc.date.available") == [accessioned]
    assert (accessioned[:10], accessioned[-1]) == (current_site().today, "Z")


@pytest.mark.parametrize(
    ("given", "before", "issued"),
    [
        ("1999", "yes", ["1999"]),
        (None, "no", ["today"]),
        ("today", "", ["today"]),
        (None, "yes", []),
    ],
)
def test_the_date_of_issue(repo, given, before, issued):
    uuid = submitted(repo, {"dc.date.issued": given}, notes={"published": before})
    today = current_site().today
    assert repo.texts(uuid, "dc.date.issued") == [one.replace("today", today) for one in issued]


def test_an_embargo_holds_and_dates_its_availability(repo):
    uuid = submitted(repo, files=(replace(repo.file(), policies=(Policy(start="2999-01-01"),)),))
    assert repo.texts(uuid, "dc.date.available") == ["2999-01-01"]
    assert (repo.seen(uuid).files, len(repo.seen(uuid).closed_files)) == ((), 1)


def test_the_licence_is_kept_and_the_primary_file_comes_first(repo):
    notes = {
        "licence-text": "Käep it.",
        "licence-by": "Ada L",
        "licence-at": "2024-05-31T10:00:00+00:00",
    }
    files = (repo.file("a.txt"), repo.file("b.txt"))
    uuid = submitted(repo, files=files, notes=notes | {"primary": "2"})
    item = repo.seen(uuid, "admin")
    assert [(f.name, f.bundle) for f in item.files] == [
        ("b.txt", "ORIGINAL"),
        ("a.txt", "ORIGINAL"),
        ("license.txt", "LICENSE"),
    ]
    with Gate(repo.viewer("admin")).open_file(item, 3)[1] as stream:
        assert stream.read().decode() == "Käep it."
    provenance = repo.texts(uuid, "dc.description.provenance")
    assert "Licence granted by Ada L on 2024-05-31T10:00:00Z." in provenance
    assert files[0].sha256 in provenance[-1]
    public = repo.client().get(f"/items/{uuid}/full").html
    assert ("Ada L" in public, "ada@" in public) == (False, False)


def test_the_right_to_deposit_is_needed_to_the_end(repo):
    uuid = draft(repo)
    revoke(SYSTEM, grants_to([repo.viewer("ada").uuid])[0].uuid)
    with pytest.raises(Forbidden):
        submit(repo.viewer("ada"), uuid)


def test_what_no_item_could_hold_is_refused_before_review(repo):
    require_review(repo)
    uuid = draft(repo, {"no.such": "x"})
    with pytest.raises(Invalid, match="registry"):
        submit(repo.viewer("ada"), uuid)
    assert (deposits.load(uuid).state, collect()) == ("draft", [])


def test_a_depositor_names_no_owner(repo):
    uuid = draft(repo, {OWNER: link("Ada", repo.viewer("ada").uuid)})
    with pytest.raises(Invalid, match="owner"):
        submit(repo.viewer("ada"), uuid)


def test_nor_does_a_reviewer_but_a_managers_choice_stands(repo):
    require_review(repo)
    allow(repo, "rita", "reviewer")
    allow(repo, "max", "collection-manager")
    uuid, rita, manager = submitted(repo), repo.viewer("rita"), repo.viewer("max")
    review.claim(manager, uuid)
    owner = {OWNER: link("Ada", repo.viewer("ada").uuid)}
    change(repo, "max", uuid, owner)
    review.send_back(manager, uuid, "Add a file.")
    submit(repo.viewer("ada"), uuid)
    review.claim(rita, uuid)
    change(repo, "rita", uuid, {OWNER: link("Rita", rita.uuid)})
    with pytest.raises(Invalid, match="owner"):
        review.accept(rita, uuid)
    change(repo, "rita", uuid, owner)
    review.accept(rita, uuid)
    assert repo.viewer("ada").owns == {uuid}


def test_no_new_item_gets_around_review(repo):
    require_review(repo, Stage(), Stage(group="Lawyers"))
    other = repo.add_collection("Open")
    for name, groups in (("max", ()), ("lex", ("Lawyers",))):
        allow(repo, name, "collection-manager", *groups)
    for place in (repo.collection, other):
        allow(repo, "ada", "depositor", place=place)
    record = Record(metadata({"dc.title": "Direct"}), repo.collection)
    mapped = replace(record, collection=other, mapped=(repo.collection,))
    for name, one in (("ada", record), ("ada", mapped), ("max", record)):
        with pytest.raises(Invalid, match="reviewed first"):
            create_item(repo.viewer(name), one)
    assert repo.seen(create_item(repo.viewer("lex"), record)).title == "Direct"


def test_nor_does_a_move(repo):
    require_review(repo)
    repo.publish("profile", "mover", Profile("Mover", ("move", "deposit")))
    allow(repo, "ada", "mover", place=repo.community)
    uuid = repo.add(collection=repo.add_collection("Open"))
    with pytest.raises(Invalid, match="reviewed first"):
        save_item(
            repo.viewer("ada"), uuid, 1, replace(repo.stored(uuid), collection=repo.collection)
        )


def test_nor_does_a_new_version(repo):
    first = repo.add(owner="ada")
    second = create_edition(repo.viewer("ada"), first, "Before there was review")
    require_review(repo)
    with pytest.raises(Conflict, match="reviewed first"):
        create_edition(repo.viewer("ada"), second, "After")
    assert repo.client("ada").get(f"/items/{second}").all('[href$="/versions/new"]') == []
