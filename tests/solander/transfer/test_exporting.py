import csv
import io
import random

import pytest

from solander.access import Gate
from solander.access.system import SYSTEM
from solander.errors import Report
from solander.store import items
from solander.store.records import GAP, Value
from solander.transfer.exporting import EXPORTERS
from tests.support.repo import Repo

PIECES = ["word", "é京", '"', ",", ";", "\n", "=1+1", "'", "@", "::", "600", " x", "<b>"]


def exported(kind):
    target, report = io.StringIO(newline=""), Report()
    EXPORTERS[kind](Gate(SYSTEM), target, report)
    return target.getvalue(), report


def everything():
    return {
        item.uuid: (item.handle, item.record.metadata, item.record.withdrawn)
        for item in items.load_all()
    }


def fill(repo, *, anything):
    """With `anything`, also what CSV cannot carry to another site."""
    rng, pieces = random.Random(2), [*PIECES, "||"] if anything else PIECES

    def value():
        text = "".join(rng.choices(pieces, k=rng.randint(1, 5))).strip() or "x"
        linked = {"authority": "key:1", "confidence": 600} if rng.random() < 0.3 else {}
        return Value(
            text,
            rng.choice([None, "en_US", "nob"]),
            level=anything * rng.randint(0, 2),
            **linked,
        )

    for _ in range(40):
        fields = {
            name: [value() for _ in range(rng.randint(0, 4))]
            for name in ("dc.subject", "dc.creator")
        }
        repo.add(
            fields | {"oairecerif.author.affiliation": [GAP, "B"]},
            title=value(),
            withdrawn=rng.random() < 0.2,
        )


@pytest.mark.parametrize("kind", EXPORTERS)
def test_importing_an_untouched_export_changes_nothing(repo, kind):
    fill(repo, anything=True)
    assert repo.load(exported(kind)[0]).counts == {"created": 0, "updated": 0, "unchanged": 40}


@pytest.mark.parametrize("kind", EXPORTERS)
def test_an_export_gives_the_same_records_on_an_empty_site(repo, tmp_path, kind):
    fill(repo, anything=kind == "jsonl")
    before, (data, _report) = everything(), exported(kind)
    assert Repo(repo.app, tmp_path / "other").load(data).ok
    assert everything() == before


def test_csv_holds_no_formula_and_says_what_it_cannot_carry(repo):
    fill(repo, anything=True)
    data, report = exported("csv")
    assert not [
        cell for row in csv.reader(io.StringIO(data)) for cell in row if cell.startswith(("=", "@"))
    ]
    assert "no security levels" in report.warnings[0].message
