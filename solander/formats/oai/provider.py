"""The six verbs."""

import re
from collections.abc import Mapping, Sequence

from msgspec.structs import replace

from solander.access.harvest import Harvest, Header, Selection
from solander.site.harvesting import PAGE_SIZE
from solander.store.records import TITLE_FIELD, first_text

from ..citations.kinds import NOT_WORKS
from .arguments import TOKEN, Position, ProtocolError, checked, position_of
from .dspace import DIM, XOAI
from .dublin_core import OAI_DC
from .names import names_of
from .offer import Format, Offer
from .openaire import OAI_OPENAIRE
from .writing import XSI, attributes, element, encoded, group, text, utc

FORMATS = {"oai_dc": OAI_DC, "dim": DIM, "xoai": XOAI, "oai_openaire": OAI_OPENAIRE}

_OAI = "http://www.openarchives.org/OAI/2.0/"
_START = f'<OAI-PMH xmlns="{_OAI}" {XSI} xsi:schemaLocation="{_OAI} {_OAI}OAI-PMH.xsd">'
_DOMAIN = re.compile(r"[A-Za-z0-9][A-Za-z0-9-]*(\.[A-Za-z0-9][A-Za-z0-9-]*)+")
_SURELY_A_URI = re.compile(r"oai:\w[\w.:/~-]*|[\w.-]+", re.ASCII)


class Provider:
    """Answers one request. With `works_only`, people, projects and the like are not there."""

    def __init__(
        self, harvest: Harvest, origin: str, path: str, *, works_only: bool = False
    ) -> None:
        self._harvest, self._site, self._names = harvest, harvest.site, names_of(harvest.site)
        self._origin, self._base_url, self._works_only = origin, origin + path, works_only
        self._date = harvest.horizon

    def answer(self, given: Mapping[str, Sequence[str]]) -> bytes:
        arguments: dict[str, str] = {}
        try:
            arguments = checked(given)
            body = group(arguments["verb"], *self._verb(arguments))
        except ProtocolError as error:
            body = element("error", str(error), attributes(code=error.code))
            arguments = {} if error.code == "badArgument" else arguments
        if not _SURELY_A_URI.fullmatch(arguments.get("identifier", "")):
            arguments.pop("identifier", None)  # the schema would refuse the whole response
        request = element("request", self._base_url, attributes(**arguments))
        return encoded(
            f"{_START}<responseDate>{utc(self._date)}</responseDate>{request}{body}</OAI-PMH>"
        )

    def _verb(self, arguments: Mapping[str, str]) -> list[str]:
        match arguments["verb"]:
            case "Identify":
                return self._identify()
            case "ListMetadataFormats":
                return self._formats(arguments.get("identifier", ""))
            case "GetRecord":
                header = self._find(arguments["identifier"])
                return self._records([header], self._format(arguments["metadataPrefix"], header))
            case "ListSets":
                return self._sets(position_of(arguments, self._date))
        return self._list(position_of(arguments, self._date))

    def _identify(self) -> list[str]:
        site, names = self._site, self._names
        facts = {
            "repositoryName": site.setting("site.name") or names.host,
            "baseURL": self._base_url,
            "protocolVersion": "2.0",
            "adminEmail": names.email,
            "earliestDatestamp": utc(self._harvest.earliest),
            "deletedRecord": "persistent",
            "granularity": "YYYY-MM-DDThh:mm:ssZ",
        }
        parts = [element(name, value) for name, value in facts.items()]
        if _DOMAIN.fullmatch(names.host):  # the scheme has no room for any other host
            sample = f"{names.prefix}{site.setting('handle.prefix')}/1"
            parts.append(
                f'<description><oai-identifier xmlns="{_OAI}oai-identifier"'
                f' xsi:schemaLocation="{_OAI}oai-identifier {_OAI}oai-identifier.xsd">'
                f"<scheme>oai</scheme><repositoryIdentifier>{names.host}</repositoryIdentifier>"
                f"<delimiter>:</delimiter><sampleIdentifier>{text(sample)}</sampleIdentifier>"
                "</oai-identifier></description>"
            )
        return parts

    def _formats(self, identifier: str) -> list[str]:
        header = self._find(identifier) if identifier else None
        return [
            group(
                "metadataFormat",
                element("metadataPrefix", prefix),
                element("schema", one.schema),
                element("metadataNamespace", one.namespace),
            )
            for prefix, one in FORMATS.items()
            if _suits(one, header)
        ]

    def _find(self, identifier: str) -> Header:
        header = self._harvest.header(self._names.handle(identifier))
        if header is None or (self._works_only and _never_a_work(header)):
            raise ProtocolError("idDoesNotExist", "No record has this identifier.")
        return header

    def _format(self, prefix: str, header: Header | None = None) -> Format:
        if prefix not in FORMATS or not _suits(FORMATS[prefix], header):
            offered = ", ".join(name for name, one in FORMATS.items() if _suits(one, header))
            raise ProtocolError("cannotDisseminateFormat", f"The formats are {offered}.")
        return FORMATS[prefix]

    def _require_sets(self) -> None:
        if not self._names.sets:
            raise ProtocolError("noSetHierarchy", "There are no communities yet.")

    def _sets(self, position: Position) -> list[str]:
        self._require_sets()
        sets, size = self._names.sets, self._site.setting(PAGE_SIZE)
        specs = sorted(spec for spec in sets if spec > position.after_set)
        if not specs:
            raise ProtocolError("badResumptionToken", "The remaining sets have been deleted.")
        parts = [
            f"<set><setSpec>{spec}</setSpec>"
            f"<setName>{text(first_text(sets[spec].metadata, TITLE_FIELD))}</setName></set>"
            for spec in specs[:size]
        ]
        position = replace(position, size=len(sets), after_set=specs[:size][-1])
        return [*parts, _resumption(position, len(parts), more=len(specs) > size)]

    def _list(self, position: Position) -> list[str]:
        form, size = self._format(position.prefix), self._site.setting(PAGE_SIZE)
        if position.set:
            self._require_sets()
        selection = Selection(
            position.first,
            position.last,
            self._names.collections(position.set) if position.set else None,
            NOT_WORKS if self._works_only or form.works_only else (),
        )
        # Pages already sent may have changed since, and a harvester may keep only the last date.
        if position.cursor and not self._harvest.is_unchanged_since(position.began):
            self._date = position.began
        headers = self._harvest.headers(selection, position.after, size + 1)
        if not headers:
            raise ProtocolError("noRecordsMatch", "No record matches these arguments.")
        more, headers = len(headers) > size, headers[:size]
        if more and not position.cursor:
            position = replace(position, size=self._harvest.count(selection))
        if position.verb == "ListRecords":
            parts = self._records(headers, form)
        else:
            parts = [
                self._header(header, deleted=self._is_gone(header, form)) for header in headers
            ]
        return [
            *parts,
            _resumption(replace(position, after=headers[-1].key), len(parts), more=more),
        ]

    def _is_gone(self, header: Header, form: Format) -> bool:
        """To those who harvest only works, one that has become a person is deleted."""
        works_only = self._works_only or form.works_only
        return header.deleted or (works_only and header.entity in NOT_WORKS)

    def _header(self, header: Header, *, deleted: bool) -> str:
        status, names = ' status="deleted"' if deleted else "", self._names
        return (
            f"<header{status}><identifier>{names.prefix}{text(header.handle)}</identifier><datestamp>"
            f"{utc(header.datestamp)}</datestamp>{names.set_specs(header.collections)}</header>"
        )

    def _records(self, headers: Sequence[Header], form: Format) -> list[str]:
        """The gate has the last word: what it holds back is deleted."""
        gate, live = self._harvest.gate, [h.uuid for h in headers if not self._is_gone(h, form)]
        offer = Offer(gate, self._origin, gate.items(live))
        written = {item.handle: form.write(item, offer) for item in offer.items}
        return [
            f"<record>{self._header(header, deleted=header.handle not in written)}"
            f"{group('metadata', written.get(header.handle, ''))}</record>"
            for header in headers
        ]


def _suits(form: Format, header: Header | None) -> bool:
    return not (form.works_only and header and _never_a_work(header))


def _never_a_work(header: Header) -> bool:
    return all(entity in NOT_WORKS for entity in (header.entity, *header.former))


def _resumption(position: Position, sent: int, *, more: bool) -> str:
    """Empty on the last page of a split list. A harvester may stop at the size, so it grows."""
    if not more and not position.cursor:
        return ""
    cursor = position.cursor + sent
    size = max(position.size, cursor + 1) if more else cursor
    counted = f' completeListSize="{size}"' if position.size or not more else ""
    token = replace(position, cursor=cursor).token() if more else ""
    return f'<{TOKEN}{counted} cursor="{position.cursor}">{token}</{TOKEN}>'
