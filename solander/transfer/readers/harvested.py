"""Saved answers of OAI-PMH."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from solander.errors import Report, invalid
from solander.formats.harvested.answer import Answer, answer_in, collection_of
from solander.formats.incoming import CollectionName, Incoming
from solander.formats.xml import load_xml, root_name
from solander.messages import _, ngettext
from solander.site import current_site

from ..sources import Reading, reader


@dataclass
class Harvest:
    """All the answers of one import. Of a record that several hold, the latest state counts."""

    readings: list[Reading] = field(default_factory=list)
    latest: dict[str, tuple[str, int]] = field(default_factory=dict)  # datestamp and answer
    names: dict[str, str] = field(default_factory=dict)  # of collections, by handle

    def add(self, reading: Reading, answer: Answer) -> None:
        for identifier, stamp in answer.stamps.items():
            state = (stamp, len(self.readings))
            self.latest[identifier] = max(state, self.latest.get(identifier, state))
        self.names |= {collection_of(spec): name for spec, name in answer.sets.items()}
        self.readings.append(reading)

    def __iter__(self) -> Iterator[Incoming]:
        known = {node.handle for node in current_site().tree.collections()} | self.names.keys()
        known |= {place.handle for place in self.readings[0].contents.places}
        for number, reading in enumerate(self.readings):
            records = {one.origin: one for one in _answer(reading, Report()).records}
            for record in records.values():
                if self.latest[record.origin][1] == number:
                    # A set of which only a number is known makes no collection.
                    handles = (one.handle for one in record.collections if one.handle in known)
                    record.collections = [
                        CollectionName(handle=one, name=self.names.get(one, "")) for one in handles
                    ]
                    yield record


def _answer(reading: Reading, report: Report) -> Answer:
    source = reading.source
    root = load_xml(source.open, source.name, reading.choices.encoding)
    return answer_in(root, source.name, report)


@reader(8)
def oai_answer(reading: Reading) -> bool:
    name, contents = reading.source.name, reading.contents
    if root_name(reading.source.head()) != "oai-pmh":
        return False
    answer = _answer(reading, reading.report)
    if answer.verb not in ("", "ListRecords", "GetRecord", "ListSets"):
        raise invalid(name, _("This answers %(verb)s, and holds no records.", verb=answer.verb))
    if count := len(answer.deleted):
        message = ngettext(
            "%(count)d record is marked deleted, and is left out.",
            "%(count)d records are marked deleted, and are left out.",
            count,
        )
        reading.report.warn(name, message)
    harvest = next((one for one in contents.streams if isinstance(one, Harvest)), None)
    if harvest is None:
        contents.add_records(harvest := Harvest())
    harvest.add(reading, answer)
    return True
