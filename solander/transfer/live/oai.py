"""Copies any repository's metadata through OAI-PMH."""

from collections.abc import Iterator
from urllib.parse import urlsplit

from msgspec.structs import replace

from solander.errors import Fault, Invalid, Report
from solander.formats.harvested.answer import PREFIXES, Answer, answer_in
from solander.formats.xml import Element, attribute, child_text, children, parse_xml, text_in
from solander.messages import _
from solander.store.database import writing
from solander.store.live_sites import Entry

from . import client
from .client import Failed, Passing, with_query
from .copies import Copy, Fetched, encoded, read_fetched
from .fetching import GONE, Fetcher, Listed
from .links import RELATION, titled, without_link
from .sets import Sets


class _Error(Failed):
    """One of the protocol's own."""

    def __init__(self, code: str) -> None:
        super().__init__(_("The repository answered with an error: %(cause)s", cause=code))
        self.code = code


class Part:
    """One answer."""

    def __init__(self, root: Element) -> None:
        self.root, self.report = root, Report()
        self.answer: Answer = answer_in(root, "", self.report)
        self.headers = {child_text(one, "identifier"): one for one in self._headers()}
        self.headers.pop("", None)

    def _headers(self) -> Iterator[Element]:
        for verb in self.root:
            for holder in (verb, *children(verb, "record")):
                yield from children(holder, "header")

    def stamp(self, identifier: str) -> str:
        header = self.headers[identifier]
        deleted = attribute(header, "status").lower() == "deleted"
        return GONE if deleted else f"at {child_text(header, 'datestamp')}"

    def sets(self, identifier: str) -> tuple[str, ...]:
        return tuple(filter(None, map(text_in, children(self.headers[identifier], "setSpec"))))

    def fact(self, name: str) -> str:
        return next((child_text(one, name) for one in children(self.root, "Identify")), "")


class OaiFetcher(Fetcher):
    _sets: Sets

    def fetch(self) -> list[Copy]:
        identity = self._ask("Identify")
        self._choose_format()
        self._harvest(exact="T" in identity.fact("granularity"))
        self._check_total(self._settle(self._pages))
        self._refresh_all()
        names = {
            spec: name for one in self._parts("ListSets") for spec, name in one.answer.sets.items()
        }
        held = (read_fetched(entry.copy) for entry in self.shelf.entries())
        home = identity.fact("repositoryName") or urlsplit(self.url).netloc
        self._sets = Sets(self.url, home, names, (one.copy.collections for one in held if one))
        return self._sets.places

    def wanted(self, fetched: Fetched) -> Copy:
        """UUIDs mean nothing here, since the protocol does not tell an item's own."""
        copy = fetched.copy
        metadata = {
            field: tuple(map(without_link, values))
            for field, values in titled(copy.metadata).items()
            if not field.startswith(RELATION)
        }
        return replace(
            copy, metadata=metadata, collections=self._sets.collections(copy.collections)
        )

    def _check_alive(self) -> None:
        self._ask("Identify")

    def _choose_format(self) -> None:
        offered = self._ask("ListMetadataFormats").answer.prefixes
        prefix = next((one for one in PREFIXES if one in offered), "oai_dc")
        progress = self.progress
        if prefix != progress.prefix or self.recheck:
            progress.prefix, progress.since, progress.began, progress.token = prefix, "", "", ""

    def _harvest(self, *, exact: bool) -> None:
        """Goes on where it stopped. Whatever it passes over, the list of identifiers shows."""
        progress, arguments = self.progress, {"metadataPrefix": self.progress.prefix}
        if progress.since:
            arguments["from"] = f"{progress.since[:19]}Z" if exact else progress.since[:10]
        try:
            try:
                self._take_all(arguments, progress.token)
            except _Error as error:
                if error.code != "badResumptionToken":
                    raise
                self._take_all(arguments, "")
        except Failed:
            # One faulty record spoils its whole page, so the rest are fetched one by one.
            self._check_alive()
        progress.since, progress.began, progress.token = progress.began or progress.since, "", ""
        self._save()

    def _take_all(self, arguments: dict[str, str], token: str) -> None:
        with self.meter(_("Harvesting")) as advance:
            for part in self._parts("ListRecords", token, **arguments):
                with writing():
                    self._take(part)
                    self.progress.began = self.progress.began or part.answer.date
                    self.progress.token = part.answer.token
                    self._save()
                advance(len(part.headers))

    def _take(self, part: Part) -> None:
        for identifier in part.answer.deleted:
            entry = self.shelf.entry(identifier)
            self._note_gone(identifier, read_fetched(entry.copy) if entry else None)
        for record in part.answer.records:
            name, metadata = record.origin, {f: tuple(v) for f, v in record.metadata.items()}
            copy = Copy(
                "", record.former_handle, name, metadata=metadata, collections=part.sets(name)
            )
            self.shelf.keep(name, part.stamp(name), encoded(Fetched(copy)))

    def _pages(self) -> Iterator[Listed]:
        for part in self._parts("ListIdentifiers", metadataPrefix=self.progress.prefix):
            yield {name: part.stamp(name) for name in part.headers}, part.answer.total

    def _refresh(self, entry: Entry, held: Fetched | None, listed: bool) -> None:
        if listed and entry.offered == entry.stamp:
            return
        if listed and entry.offered == GONE:
            self._note_gone(entry.name, held)
            return
        try:
            part = self._ask(
                "GetRecord", identifier=entry.name, metadataPrefix=self.progress.prefix
            )
        except _Error as error:
            if error.code != "idDoesNotExist" or listed:
                raise
            self._note_gone(entry.name, held)
            return
        self._take(part)
        if not (part.answer.records or part.answer.deleted):
            told = [fault.message for fault in part.report.errors]
            self.miss(Fault(entry.name, told[0] if told else _("This record has no metadata.")))

    def _parts(self, verb: str, token: str = "", **arguments: str) -> Iterator[Part]:
        seen = set()
        while True:
            part = self._ask(verb, **({"resumptionToken": token} if token else arguments))
            yield part
            if not (token := part.answer.token):
                return
            # Some providers keep one token for a whole list, and count on their side.
            if (step := hash((token, *part.headers, *part.answer.sets))) in seen:
                raise Failed(_("The site's list goes round in a circle."))
            seen.add(step)

    def _ask(self, verb: str, **arguments: str) -> Part:
        part = self.public.fetch(with_query(self.url, {"verb": verb, **arguments}), _read)
        if part.answer.error:
            raise _Error(part.answer.error)
        return part


def _read(answer: client.Answer) -> Part:
    try:
        return Part(parse_xml(answer.whole(), ""))
    except Invalid as error:
        raise Passing(error.faults[0].message) from error
