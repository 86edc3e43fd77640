import pytest

from solander.access.system import SYSTEM
from solander.content import configuration
from solander.content.grants import grant
from solander.errors import Forbidden, Invalid
from solander.site import current_site
from solander.site.deposit.shelf import Shelf, handle_key, own_key
from solander.site.deposit.types import DepositMapping, Process, Stage, StepSpec
from solander.site.documents import Key
from solander.site.drafts import draft_site, drafts
from tests.support.editor import follow, press, publish, settle

HOME = "/admin/processes"
STANDARD = f"{HOME}/process/standard"


@pytest.fixture
def admin(repo):
    return repo.client("admin")


@pytest.fixture
def ann(repo):
    client = repo.client("ann")
    grant(SYSTEM, "ann@example.org", "designer", "place", repo.collection)
    return client


def steps(name="standard", place=""):
    return Shelf(draft_site(), place).process(name).steps


def create(client, label, model):
    return client.get(HOME).submit({"label": label, "model": model}, selector="#new + form")


def then(page, button, **changes):
    form = page.one("form.mapping")
    data = [pair for pair in form.form_values() if pair[0] not in changes]
    return page.client.post(form.get("action"), {**dict(data), **changes, "then": button})


def test_a_process_is_built_ordered_and_previewed(admin):
    page = create(admin, "Short one", "")
    assert "at least one step" in admin.get("/admin/draft").text(".error-summary")
    for step in ("shared:complete", "shared:licence", "type:upload"):
        page = press(page, "add", step=step)
    assert press(page, "add", step="shared:licence").status == 422
    assert steps("short-one") == ("licence", "upload-2", "complete")
    page = press(page, "step 1 up")
    assert page.attributes("id", "[autofocus]") == ["step-0-up"]
    assert page.texts("#bar-1 .bar-label") == ["Upload", "Licence"]
    assert page.texts("#bar-2 .bar-label") == ["Upload"]
    publish(admin)
    press(admin.get(f"{HOME}/process/short-one"), "drop")
    assert admin.get("/admin/draft").texts(".differences li") == ["It is deleted."]


def test_the_review_tells_of_steps_in_words(repo, admin):
    order = ("type", "questions", "describe", "upload")
    repo.publish("process", "standard", Process("Standard", order))
    press(press(admin.get(STANDARD), "remove 1"), "step 2 up")
    page = admin.get(f"{HOME}/step/upload")
    assert settle(page, condition="has(").status == 422
    settle(page, heading="Files", scope="deposit")
    told = admin.get("/admin/draft").texts(".differences li")
    assert told[0] == "The step “Questions” is taken out."
    assert told[1] == "The steps now come in this order: Type, Files, Describe."
    assert told[2:] == [
        "Heading changes from “Upload” to “Files”.",
        "It is now for: Depositors only.",
    ]


def test_a_step_is_detached_and_its_options_are_set(admin):
    step = follow(create(admin, "Thesis", "standard"), "Describe")
    assert len(step.all(".usage li")) == 2
    settle(
        press(step, "detach"),
        option_form="standard",
        **{"heading-language": "de", "heading-text": "Was"},
    )
    assert ("describe" in steps(), "describe" in steps("thesis")) == (True, False)
    copy = Shelf(draft_site()).step("describe-thesis")
    assert (copy.heading, copy.options["form"]) == ({"": "Describe", "de": "Was"}, "standard")
    assert Key("step", "describe") not in drafts()


def test_two_editors_conflict_also_over_what_a_copy_is_made_from(admin, ann):
    mine, hers, before = admin.get(STANDARD), ann.get(STANDARD), steps()
    press(mine, "remove 0")
    assert [press(page, "add", step="type:upload").status for page in (mine, hers)] == [409, 409]
    assert (steps(), list(drafts())) == (before[1:], [Key("process", "standard")])


def test_a_collections_designer_publishes_only_a_copy(repo, admin, ann):
    settle(admin.get(f"{HOME}/step/upload"), heading="Theirs")
    page = ann.get(STANDARD)
    assert "makes a copy" in page.text(".borrowed")
    press(page, "remove 0")
    publish(ann)
    assert list(drafts()) == [Key("step", "upload")]
    assert Shelf(current_site(), repo.collection).process().steps == steps()[1:]
    assert ann.get(f"{HOME}/mapping?place={repo.community}").status == 403
    press(ann.get(STANDARD), "drop")
    assert steps(place=repo.collection) == steps()


def test_settings_show_what_is_inherited_and_from_where(repo, admin):
    repo.publish("process", "short", Process("Short", ("upload",)))
    above = DepositMapping(process="short", forms_by_type={"Map": "standard"})
    repo.publish(*own_key("mapping", "site", repo.community), above)
    page = follow(admin.get(f"/collections/{repo.collection}"), "Deposit settings")
    assert page.text("#process-hint") == "Inherited from Faculty: Short."
    assert page.text("#usual_form-hint").startswith("Inherited from the whole site")
    assert "Form for “Map”" in page.texts(".applies dt")
    refused = settle(page, type_0="Book", ask_type="yes")
    assert (refused.status, refused.one("#type_0").value) == (422, "Book")
    page = settle(refused, form_0="standard")
    key = own_key("mapping", "site", repo.collection)
    assert drafts()[key].document == DepositMapping(
        forms_by_type={"Book": "standard"}, ask_type=True
    )
    then(page, "remove-type Book", ask_type="")
    assert drafts() == {}


def test_stages_are_added_moved_and_removed(repo, admin):
    repo.account("rita", "Readers")
    page = admin.get(f"{HOME}/mapping?place={repo.collection}")
    page = then(page, "add-stage", review="yes", stage_0="Check", group_0="Readers")
    page = then(page, "up 1", stage_1="Files", all_1="", steps_1="upload")
    stages = (Stage("Files", "", ("upload",)), Stage("Check", "Readers"))
    assert Shelf(draft_site(), repo.collection).mapped("review") == stages
    told = admin.get("/admin/draft").texts(".differences li")
    assert told[0] == "Review stage 1 is now: “Files”, by any reviewer, who may edit upload."
    then(page, "remove 0")
    assert Shelf(draft_site(), repo.collection).mapped("review") == stages[1:]


def test_review_stages_need_the_right_to_manage_access(repo, admin, ann):
    key, reviewed = own_key("mapping", "site", repo.collection), DepositMapping(review=(Stage(),))
    repo.publish(*key, reviewed)
    page = ann.get(f"{HOME}/mapping")
    assert not page.all("#review")
    then(page, "", ask_type="yes", review="no")
    assert drafts()[key].document == DepositMapping(ask_type=True, review=reviewed.review)
    publish(ann)
    for document in (None, DepositMapping(review=())):
        with pytest.raises(Forbidden, match="review stages"):
            configuration.save_draft(repo.viewer("ann"), key, document, None)
        with pytest.raises(Forbidden, match="review stages"):
            configuration.publish(repo.viewer("ann"), {key: document})
    configuration.save_draft(SYSTEM, key, None, None)
    with pytest.raises(Forbidden, match="review stages"):
        configuration.publish_drafts(repo.viewer("ann"), {key: drafts()[key].mark})
    grant(SYSTEM, "ann@example.org", "collection-manager", "place", repo.collection)
    publish(ann)
    assert current_site().document(key) is None


def test_a_mapping_that_waits_for_its_handle_is_listed_and_deleted(repo, admin, ann):
    repo.publish(*(key := handle_key("10.5/77")), DepositMapping(process="standard"))
    assert ann.get(f"{HOME}/mappings").attributes("data-mapping") == []
    assert "10.5/77" not in ann.get(STANDARD).html
    page = admin.get(f"{HOME}/mappings")
    assert page.text(f'[data-mapping="{key.name}"] th') == "The handle 10.5/77"
    sent = {**dict(page.one("td form").form_values()), "delete": key.name}
    assert ann.post(f"{HOME}/mappings", sent | {"csrf_token": ann.token()}).status == 403
    assert admin.post(f"{HOME}/mappings", sent).attributes("data-mapping") == ["site"]


@pytest.mark.parametrize(
    ("key", "document", "stops", "words"),
    [
        (("process", "p"), Process(), True, "at least one step"),
        (("process", "p"), Process(steps=("upload", "upload")), True, "more than once"),
        (("process", "p"), Process(steps=("upload", "x")), False, "no step “x”"),
        (("step", "s"), StepSpec("x"), False, "no step type “x”"),
        (("step", "s"), StepSpec("upload", condition="x > 1"), True, "“x”"),
        (("step", "s"), StepSpec("upload", condition='has("dc.x")'), False, "no field dc.x"),
        (("step", "s"), StepSpec("upload", options={"required": "x"}), True, "neither yes nor no"),
        (("step", "s"), StepSpec("describe", options={"form": "x"}), False, "no form “x”"),
        (("mapping", "site"), DepositMapping(), True, "needs a process"),
        (("mapping", "site"), DepositMapping("x"), True, "no process “x”"),
        (("mapping", "handle-1-2"), DepositMapping("x"), False, "no process “x”"),
        (("mapping", "handle-1-2"), DepositMapping(types="x"), False, "no list “x”"),
        (("mapping", "handle-1-2"), DepositMapping(entity="X"), True, "no entity type “X”"),
        (
            ("mapping", "handle-1-2"),
            DepositMapping(review=(Stage("", "x"),)),
            False,
            "no group “x”",
        ),
    ],
)
def test_publishing_checks(repo, key, document, stops, words):
    if stops:
        with pytest.raises(Invalid, match=words):
            repo.publish(*key, document)
    else:
        [warning] = repo.publish(*key, document).warnings
        assert words in warning.message


def test_what_is_used_cannot_be_deleted(repo):
    repo.publish("step", "s", StepSpec("upload"))
    repo.publish(*own_key("process", "p", repo.collection), Process(steps=("s",)))
    with pytest.raises(Invalid, match="still used"):
        repo.publish("step", "s", None)
