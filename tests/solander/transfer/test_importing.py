import json

import pytest

from solander.site import current_site
from solander.store import items
from solander.store.records import Value
from tests.support.layouts import spreadsheet

UUID = "0b7d7a52-5d0c-4a44-9f0e-0d8d2f1c3a11"
CLEAN = 'dc.title,dc.subject\n"Año, señor",a||b\n'


def only():
    [item] = items.load_all()
    return item


def messages(faults):
    return "\n".join(map(str, faults))


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-le"),
        CLEAN.encode("cp1252"),
        CLEAN.replace("\n", "\r"),
        "dc.title;dc.subject\r\nAño, señor;a||b||\r\n;\r\n",
        "sep=;\ndc.title;dc.subject\nAño, señor;a||b",
        "dc.title\tdc.subject\t\n Año, señor \t a || b\t\n",
        f"Export of records.csv\n\n{CLEAN}\n,\n",
        'DC.TITLE[], Dc.Subject[*], dc.subject\n"Año, señor", a, b\n',
        spreadsheet(
            {"Notes": [["Read me"]], "Items": [["dc.title", "dc.subject"], ["Año, señor", "a||b"]]}
        ),
    ],
)
def test_files_as_people_save_them(repo, data):
    assert repo.load(data).ok
    assert only().record.metadata == {
        "dc.title": (Value("Año, señor"),),
        "dc.subject": (Value("a"), Value("b")),
    }


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("", "in: The file is empty."),
        ("just some words\n", "Not recognised"),
        ('dc.title\nfine\n"never closed\nmore\n', "in row 3: A quotation mark"),
        ("dc.title,dc.type\nA, b, c,Book\n", "in row 2, column 3: The row has more cells"),
        ('"id,dc.title,dc.type";;;;;;\n"+,A,Book";;;;;;\n', "set to semicolons"),
        ("id,dc.source\n17,x\n", "in row 2, id: No item has this id"),
        (f"id,dc.title\n{UUID},A\n{UUID},B\n", "in row 3, id: This is the same item as in row 2"),
        ("handle,dc.title\nnot a handle,A\n", "in row 2, handle:"),
        ("action,dc.title\nshred,A\n", "in row 2, action:"),
        ("dc.title\né é é ".encode() + b"\xff", "in line 2: This is not utf-8"),
        ('{"metadata": {}}\n{"metadata": \n', "in line 2:"),
        (
            '{"metadata": {"dc.title": [{"value": "A", "securityLevel": 7}]}}',
            "in line 1, dc.title:",
        ),
        ('{"metadata": {"title": [{"value": "A"}]}}', "in line 1, title:"),
        ('[{"metadata": {}}]', "one JSON document"),
    ],
)
def test_a_faulty_file_is_refused_with_place_and_cause_and_takes_the_good_one_with_it(
    repo, data, message
):
    outcome = repo.load("dc.title,local.new\nGood,x\n", data, collection="New")
    assert message in messages(outcome.report.errors)
    assert (outcome.batch, items.total(), current_site().tree.nodes) == (None, 0, {})
    assert "local.new" not in current_site().schema.fields


def test_a_header_in_capitals_keeps_its_language_tags_usable(repo):
    repo.load("DC.TITLE[EN_US],DC.SUBJECT[NOB]\nA,b\n")
    assert [values[0].language for values in only().record.metadata.values()] == ["en_US", "nob"]


def test_a_dry_run_counts_and_changes_nothing(repo):
    outcome = repo.load(CLEAN, dry_run=True)
    assert (outcome.ok, outcome.counts["created"], items.total()) == (True, 1, 0)


def test_another_separator_spares_running_text_and_is_suggested(repo):
    data = "dc.title,dc.description.abstract,dc.subject\nOne; two,Three; four,a; b\n"
    assert '--separator "; "' in messages(repo.load(data, dry_run=True).report.warnings)
    assert (
        messages(repo.load(data, separator="; ").report.warnings)
        == "in: Columns split at “; ”: dc.subject."
    )
    assert [len(values) for values in only().record.metadata.values()] == [1, 1, 2]


def test_a_row_changes_only_its_columns_and_keeps_restrictions(repo):
    subjects = [Value("uno", "es"), Value("secret", level=2), Value("open"), Value("dos", "es")]
    uuid = repo.add({"dc.subject": subjects, "dc.publisher": "P", "dc.type": "Book"})
    outcome = repo.load(f"id,dc.subject,dc.type\n{uuid},corrected||open,\n")
    assert outcome.counts == {"created": 0, "updated": 1, "unchanged": 0}
    subjects[1] = Value("corrected", level=2)
    assert repo.stored(uuid).metadata == {
        "dc.title": (Value("A title"),),
        "dc.subject": tuple(subjects),
        "dc.publisher": (Value("P"),),
    }


def test_the_same_number_at_two_sites_is_two_items(repo):
    for prefix, title, counted in (
        ("10", "A", "created"),
        ("20", "B", "created"),
        ("10", "C", "updated"),
    ):
        data = f"id,collection,dc.title,dc.identifier.uri\n7,{prefix}/1,{title},http://hdl.handle.net/{prefix}/5\n"
        assert repo.load(data).counts[counted] == 1
    assert {item.handle: item.record.metadata["dc.title"][0].text for item in items.load_all()} == {
        "10/5": "C",
        "20/5": "B",
    }
    assert "several sites" in messages(repo.load("id,dc.type\n7,Book\n").report.errors)


def test_collections_are_owner_first_and_found_by_name_handle_or_uuid(repo):
    uuid = repo.add_collection("Other")
    other = current_site().tree.nodes[uuid]
    assert repo.load(f"collection,dc.title\n{other.handle}||{repo.collection},A\n", strict=True).ok
    assert (only().record.collection, only().record.mapped) == (other.uuid, (repo.collection,))
    for name in ("other", other.handle, other.uuid):
        repo.load("dc.title\nB\n", collection=name)
    assert len(items.owned_by(other.uuid)) == 4
    assert (
        messages(repo.load(CLEAN, collection="99/99").report.errors)
        == "--collection: There is no collection 99/99."
    )


def test_json_lines_keep_uuid_handle_and_every_part_of_a_value(repo):
    value = {
        "value": "Ann\u2028Lee",
        "language": "en",
        "authority": UUID,
        "confidence": 400,
        "securityLevel": 1,
    }
    lines = [
        {"metadata": {}},
        {"uuid": UUID, "handle": "123456789/3", "metadata": {"dc.creator": [value]}},
    ]
    assert (
        repo.load("\n".join(json.dumps(line, ensure_ascii=False) for line in lines)).counts[
            "created"
        ]
        == 2
    )
    item = items.load(UUID)
    assert (item.handle, item.record.entity) == ("123456789/3", "Publication")
    assert item.record.metadata == {"dc.creator": (Value("Ann\u2028Lee", "en", UUID, 400, 1),)}


def test_importing_the_same_file_again_is_pointed_out(repo):
    repo.load(CLEAN)
    assert "The same file was imported" in messages(repo.load(CLEAN).report.warnings)


@pytest.mark.parametrize(
    ("data", "level"),
    [
        (f"id,dc.description,dc.description[en]\n{UUID},,Note\n", 2),
        (json.dumps({"uuid": UUID, "metadata": {"dc.description": [{"value": "Note"}]}}), 2),
        (
            json.dumps(
                {
                    "uuid": UUID,
                    "metadata": {"dc.description": [{"value": "Note", "securityLevel": 0}]},
                }
            ),
            0,
        ),
    ],
)
def test_an_import_publishes_a_restricted_value_only_if_it_says_so_and_then_warns(
    repo, data, level
):
    repo.load(
        json.dumps(
            {"uuid": UUID, "metadata": {"dc.description": [{"value": "Note", "securityLevel": 2}]}}
        )
    )
    warned = "more people" in messages(repo.load(data).report.warnings)
    assert ([value.level for value in only().record.metadata["dc.description"]], warned) == (
        [level],
        not level,
    )


def test_moving_authors_without_their_affiliations_is_pointed_out(repo):
    authors = [Value("Ann", "en"), Value("Bo"), Value("Cy", "en")]
    uuid = repo.add(
        {"dc.contributor.author": authors, "oairecerif.author.affiliation": ["A", "B", "C"]}
    )
    [warning] = repo.load(f"id,dc.contributor.author[en]\n{uuid},Cy\n").report.warnings
    assert warning.where == "in row 2, oairecerif.author.affiliation"
    assert repo.texts(uuid, "dc.contributor.author") == ["Bo", "Cy"]
