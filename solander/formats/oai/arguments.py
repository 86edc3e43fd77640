"""Reads a request's arguments, and the tokens that stand in for them."""

import re
from collections.abc import Mapping, Sequence
from datetime import datetime

import msgspec
from itsdangerous import BadData, URLSafeSerializer

from solander.store.folder import data_folder

TOKEN = "resumptionToken"
_LIST = ({"metadataPrefix"}, {"from", "until", "set", TOKEN})
# The arguments that each verb needs, and those that it may have.
VERBS: dict[str, tuple[set[str], set[str]]] = {
    "Identify": (set(), set()),
    "ListMetadataFormats": (set(), {"identifier"}),
    "ListSets": (set(), {TOKEN}),
    "GetRecord": ({"identifier", "metadataPrefix"}, set()),
    "ListIdentifiers": _LIST,
    "ListRecords": _LIST,
}

_NAME = r"[A-Za-z0-9_.!~*'()-]+"
_DATE = r"\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\dZ)?"
_SYNTAX = {"metadataPrefix": _NAME, "set": f"{_NAME}(:{_NAME})*", "from": _DATE, "until": _DATE}


class ProtocolError(Exception):
    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


class Position(msgspec.Struct, frozen=True, array_like=True):
    """A list, and how far it has been read. Tokens in use hold it: only add parts with defaults."""

    verb: str
    prefix: str = ""
    set: str = ""
    first: str = ""
    last: str = ""
    began: str = ""
    after: int = 0
    after_set: str = ""
    cursor: int = 0
    size: int = 0  # of the whole list when it began; 0 if it was not counted

    def token(self) -> str:
        return _signer().dumps(msgspec.structs.astuple(self))


def checked(given: Mapping[str, Sequence[str]]) -> dict[str, str]:
    verbs = given.get("verb", ())
    if len(verbs) != 1 or verbs[0] not in VERBS:
        raise ProtocolError("badVerb", f"Give one verb, out of {', '.join(VERBS)}.")
    needed, optional = VERBS[verbs[0]]
    for name, values in given.items():
        if name not in {"verb", *needed, *optional}:
            raise _bad(f"{verbs[0]} has no argument “{name[:50]}”.")
        if len(values) != 1 or not values[0]:
            raise _bad(f"Give {name} once, with a value.")
        if name in _SYNTAX and not re.fullmatch(_SYNTAX[name], values[0], re.ASCII):
            raise _bad(f"The value of {name} is malformed.")
    if TOKEN in given and len(given) > 2:
        raise _bad(f"Only the verb may go with {TOKEN}.")
    if TOKEN not in given and (missing := sorted(needed - given.keys())):
        raise _bad(f"{verbs[0]} needs {' and '.join(missing)}.")
    return {name: values[0] for name, values in given.items()}


def position_of(arguments: Mapping[str, str], now: str) -> Position:
    if TOKEN in arguments:
        return _resumed(arguments["verb"], arguments[TOKEN])
    prefix, spec, first, last = (
        arguments.get(n, "") for n in ("metadataPrefix", "set", "from", "until")
    )
    if first and last and len(first) != len(last):
        raise _bad("Give from and until both as days, or both with times.")
    first, last = _moment(first, "T00:00:00Z"), _moment(last, "T23:59:59Z")
    if last and first > last:
        raise _bad("The value of from is later than that of until.")
    return Position(arguments["verb"], prefix, spec, first, last, now)


def _moment(text: str, time: str) -> str:
    try:
        return text and datetime.fromisoformat(text if "T" in text else text + time).isoformat()
    except ValueError as error:
        raise _bad(f"There is no such date as {text}.") from error


def _resumed(verb: str, token: str) -> Position:
    try:
        position = msgspec.convert(_signer().loads(token), Position)
    except (BadData, ValueError) as error:
        raise ProtocolError("badResumptionToken", "This token is not one of ours.") from error
    if position.verb != verb:
        raise ProtocolError("badResumptionToken", f"This token is for {position.verb}.")
    return position


def _signer() -> URLSafeSerializer:
    return URLSafeSerializer(data_folder().secret_key, salt="oai")


def _bad(message: str) -> ProtocolError:
    return ProtocolError("badArgument", message)
