"""Records for load tests, skewed as real ones are: a few authors and subjects are everywhere."""

import random
import re
from collections.abc import Callable, Iterator
from itertools import accumulate, islice
from typing import Any, Generic, TypeVar
from uuid import UUID

from solander.access.system import SYSTEM
from solander.content.items import create_item
from solander.content.metrics import record_metric
from solander.content.tree import create_node
from solander.search.documents import without_markup
from solander.store import items
from solander.store.database import writing
from solander.store.metrics import Measure
from solander.store.records import ENTITY_FIELD, GAP, File, Record, Value
from solander.store.tree import COLLECTION, COMMUNITY

from .parts import Given, day_in, link, metadata, stored_file, university
from .pdf import paper

T = TypeVar("T")
Made = tuple[str, dict[str, Given], tuple[File, ...]]

_TYPES = (
    "Journal article",
    "Conference paper",
    "Book chapter",
    "Doctoral thesis",
    "Report",
    "Book",
)
_SYLLABLES = "al ber cas dor en fal gar hol is jan kov lin mar nov ok per ros san tan vik".split()  # noqa: SIM905
_TRANSACTION = 1000  # items; between two, others can write


class Skewed(Generic[T]):
    """Picks the nth most common about 1/n as often as the first."""

    def __init__(self, rng: random.Random, population: list[T], flatten: int = 1) -> None:
        self.rng, self.population = rng, population
        self.weights = list(
            accumulate(1 / rank for rank in range(flatten, len(population) + flatten))
        )

    def some(self, count: int) -> list[T]:
        return (
            self.rng.choices(self.population, cum_weights=self.weights, k=count)
            if self.population
            else []
        )

    def distinct(self, count: int) -> list[T]:
        return list(dict.fromkeys(self.some(count)))


def add_sample(count: int, seed: int, advance: Callable[[int], object]) -> None:
    # With the number of items in the seed, a second run adds other records than the first.
    rng = random.Random(f"{seed} {items.total()}")
    home = create_node(SYSTEM, COMMUNITY, None, {"dc.title": f"Invented sample {seed}"})
    names = (f"Sample collection {number}" for number in range(1, min(count // 50, 20) + 2))
    collections = Skewed(
        rng, [create_node(SYSTEM, COLLECTION, home, {"dc.title": name}) for name in names]
    )
    made = _Maker(rng).records(count)
    while batch := list(islice(made, _TRANSACTION)):
        with writing():
            for uuid, fields, files in batch:
                create_item(
                    SYSTEM, Record(metadata(fields), collections.some(1)[0], files=files), uuid=uuid
                )
                record_metric(
                    SYSTEM, uuid, Measure("view", int(rng.paretovariate(1.2) * 20), "2026-01-01")
                )
        advance(len(batch))


class _Maker:
    def __init__(self, rng: random.Random) -> None:
        self.rng = rng
        projects = university("projects")
        prose = " ".join(
            without_markup(work[3]) for project in projects for work in project["works"]
        )
        known = list(dict.fromkeys(re.findall(r"[a-z]{2,}", prose.lower())))
        self.words = Skewed(rng, known + [self._name().lower() for _n in range(20_000)], flatten=3)
        topics = [subject for project in projects for subject in project["subjects"]]
        self.subjects = Skewed(
            rng, list(dict.fromkeys(topics)) + [self._text(2) for _n in range(2000)]
        )
        self.given = [row[1].partition(", ")[2] for row in university("people")]

    def records(self, count: int) -> Iterator[Made]:
        units = [link(f"Department of {self._text(2)}", self._uuid()) for _n in range(count // 200)]
        people = [link(self._person_name(), self._uuid()) for _n in range(count // 10)]
        projects = [link(self._text(6), self._uuid()) for _n in range(count // 50)]
        self.units, self.projects = Skewed(self.rng, units), Skewed(self.rng, projects)
        self.people = Skewed(self.rng, people, flatten=10)
        for named, fields in (
            (units, self._unit),
            (people, self._person),
            (projects, self._project),
        ):
            yield from (
                (one.authority or "", {"dc.title": one.text, **fields()}, ()) for one in named
            )
        # A few files stand for all, so that a large sample does not fill the disk.
        pdfs = (
            paper(self._text(8), self._person_name(), self._text(120), "Invented sample")
            for _n in range(5)
        )
        files = [stored_file("article.pdf", pdf, "main article") for pdf in pdfs]
        for _n in range(count - len(units) - len(people) - len(projects)):
            yield (
                self._uuid(),
                self._publication(),
                tuple(self.rng.sample(files, self.rng.random() < 0.6)),
            )

    def _unit(self) -> dict[str, Given]:
        return {ENTITY_FIELD: "OrgUnit", "dc.description.abstract": self._prose(2)}

    def _person(self) -> dict[str, Given]:
        return {
            ENTITY_FIELD: "Person",
            "person.affiliation.name": self.units.some(1),
            "person.jobTitle": self.rng.choice(("Lecturer", "Professor", "Research Fellow")),
            "person.email": f"{self._name().lower()}@sample.example",
            "person.birthDate": self._date(1950, 1995),
            "dc.description.abstract": self._prose(4),
            "dc.subject": self.subjects.distinct(3),
        }

    def _project(self) -> dict[str, Given]:
        return {
            ENTITY_FIELD: "Project",
            "crispj.investigator": self.people.some(1),
            "crispj.coinvestigators": self.people.distinct(3),
            "crispj.coordinator": self.units.some(1),
            "oairecerif.project.startDate": self._date(2005, 2026),
            "dc.description.abstract": self._prose(5),
        }

    def _publication(self) -> dict[str, Given]:
        rng = self.rng
        linked = self.people.distinct(rng.randint(1, 4))
        others = [self._person_name() for _n in range(rng.randint(0 if linked else 1, 3))]
        affiliations: list[Any] = self.units.some(len(linked))
        return {
            ENTITY_FIELD: "Publication",
            "dc.title": self._text(rng.randint(5, 14)),
            "dc.type": rng.choices(_TYPES, (12, 4, 2, 2, 1, 1))[0],
            "dc.contributor.author": [*linked, *others],
            "oairecerif.author.affiliation": affiliations and affiliations + [GAP] * len(others),
            "dc.date.issued": self._date(2026 - min(int(rng.expovariate(0.1)), 60), 2026),
            "dc.description.abstract": Value(self._prose(rng.randint(6, 16)), "en"),
            "dc.subject": self.subjects.distinct(rng.randint(2, 6)),
            "dc.publisher": f"{self._name()} Press",
            "dc.identifier.doi": f"10.5555/sample.{rng.getrandbits(32):x}",
            "dc.language.iso": "en",
            "oaire.citation.volume": str(rng.randint(1, 80)),
            "dc.relation.project": self.projects.some(rng.random() < 0.3),
            "dc.description": Value(self._prose(1), level=rng.randint(1, 2))
            if rng.random() < 0.1
            else None,
            "dc.description.provenance": "Generated for load tests.",
        }

    def _uuid(self) -> str:
        return str(UUID(int=self.rng.getrandbits(128), version=4))

    def _name(self) -> str:
        return "".join(self.rng.choices(_SYLLABLES, k=self.rng.randint(2, 4))).capitalize()

    def _person_name(self) -> str:
        return f"{self._name()}, {self.rng.choice(self.given)}"

    def _text(self, words: int) -> str:
        return " ".join(self.words.some(words)).capitalize()

    def _prose(self, sentences: int) -> str:
        return " ".join(f"{self._text(self.rng.randint(10, 24))}." for _n in range(sentences))

    def _date(self, first: int, last: int) -> str:
        return day_in(self.rng, self.rng.randint(first, last))
