"""One answer of an OAI-PMH provider: its records, and the token that leads to the next."""

import re
from dataclasses import dataclass, field

from solander.errors import Report, invalid
from solander.messages import _
from solander.site.fields import is_field_name

from ..incoming import CollectionName, Incoming
from ..values import gathered
from ..xml import Element, attribute, child_text, children, local_name, parse_xml, text_in
from .crosswalks import values_in

PREFIXES = ("dim", "xoai", "qdc", "oai_openaire", "oai_dc")  # those that we read, the fullest first

_NOTHING_THERE = ("noRecordsMatch", "noSetHierarchy")
_HANDLE = re.compile(r"oai:.+:(\d[\w.-]*/[\w.-]+)", re.ASCII)
_COLLECTION = re.compile(r"col_(\d[\w.-]*?)_([\w.-]+)", re.ASCII)


@dataclass
class Answer:
    verb: str = ""
    date: str = ""  # when it was given: the `from` of the next harvest
    # Each has its identifier as `origin`, and DSpace's col_ sets as `collections`, by handle.
    records: list[Incoming] = field(default_factory=list)
    deleted: list[str] = field(default_factory=list)  # identifiers
    stamps: dict[str, str] = field(default_factory=dict)  # of both, by identifier
    sets: dict[str, str] = field(default_factory=dict)  # ListSets: the names, by setSpec
    prefixes: list[str] = field(default_factory=list)  # ListMetadataFormats
    token: str = ""  # empty after the last part of a list
    total: int | None = None  # of the whole list, if the provider tells
    error: str = ""  # its code, such as badResumptionToken. An empty list is no error.


def read_answer(data: bytes, where: str, report: Report) -> Answer:
    """Raises Invalid if it is no such answer. The provider's own errors go into the report."""
    return answer_in(parse_xml(data, where), where, report)


def answer_in(root: Element, where: str, report: Report) -> Answer:
    if local_name(root).lower() != "oai-pmh":
        raise invalid(where, _("This is not an answer of OAI-PMH."))
    answer = Answer(date=child_text(root, "responseDate"))
    for part in root:
        name = local_name(part)
        if name == "error" and (code := attribute(part, "code")) not in _NOTHING_THERE:
            answer.error = code
            cause = f"{code} {text_in(part)}".strip()
            report.error(where, _("The repository answered with an error: %(cause)s", cause=cause))
        elif name not in ("responseDate", "request", "error"):
            answer.verb = name
            _read_list(part, answer, where, report)
    return answer


def collection_of(spec: str) -> str:
    """The handle that a set of DSpace stands for. Empty for any other set."""
    return f"{found[1]}/{found[2]}" if (found := _COLLECTION.fullmatch(spec)) else ""


def _read_list(part: Element, answer: Answer, where: str, report: Report) -> None:
    for number, record in enumerate(children(part, "record"), 1):
        _read_record(record, answer, f"{where} record {number}", report)
    for one in children(part, "set"):
        answer.sets[child_text(one, "setSpec")] = child_text(one, "setName")
    formats = children(part, "metadataFormat")
    answer.prefixes = [child_text(one, "metadataPrefix") for one in formats]
    for token in children(part, "resumptionToken"):
        size = attribute(token, "completeListSize")
        answer.token = text_in(token)
        answer.total = int(size) if size.isdecimal() and len(size) < 16 else None


def _read_record(record: Element, answer: Answer, where: str, report: Report) -> None:
    header = next(iter(children(record, "header")), None)
    if header is None or not (identifier := child_text(header, "identifier")):
        return report.error(where, _("This record has no identifier."))
    answer.stamps[identifier] = child_text(header, "datestamp")
    if attribute(header, "status").lower() == "deleted":
        return answer.deleted.append(identifier)
    body = next((one for holder in children(record, "metadata") for one in holder), None)
    pairs = () if body is None else values_in(body)
    if pairs is None:
        message = _(
            "Its metadata is in none of these formats: %(names)s.", names=", ".join(PREFIXES)
        )
        return report.error(where, message)
    metadata = gathered(pairs)
    for name in [name for name in metadata if not is_field_name(name)]:
        message = _("“%(name)s” is not a field name like dc.title.", name=name)
        report.tolerate(where, message, _("It is left out."))
        del metadata[name]
    if not metadata:
        return report.tolerate(where, _("This record has no metadata."), _("It is left out."))
    handles = (collection_of(text_in(spec)) for spec in children(header, "setSpec"))
    incoming = Incoming(where, metadata, origin=identifier)
    incoming.former_handle = found[1] if (found := _HANDLE.fullmatch(identifier)) else ""
    incoming.collections = [CollectionName(handle=one) for one in dict.fromkeys(handles) if one]
    return answer.records.append(incoming)
