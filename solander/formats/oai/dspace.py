"""dim and xoai: DSpace's two formats, which hold every field under its own name."""

from functools import lru_cache
from itertools import groupby

from solander.access import VisibleItem
from solander.store.records import ORIGINAL, File, Value, Values, as_uuid

from .names import names_of
from .offer import Access, Format, Offer, access_of, files_of
from .writing import XSI, attribute, attributes, text

_DIM = "http://www.dspace.org/xmlns/dspace/dim", "http://www.dspace.org/schema/dim.xsd"
_XOAI = "http://www.lyncode.com/xoai", "http://www.lyncode.com/xsd/xoai.xsd"
_END = "</element>"


def _has_authority(value: Value) -> bool:
    """A UUID means nothing elsewhere, and may be that of an account or of a closed item."""
    return bool(value.authority) and not as_uuid(value.authority or "")


@lru_cache(maxsize=4096)
def _dim_start(field: str, language: str | None) -> str:
    schema, name, qualifier = [*field.split(".", 2), ""][:3]
    return "<dim:field" + attributes(
        mdschema=schema, element=name, qualifier=qualifier, lang=language or ""
    )


def _dim_authority(value: Value) -> str:
    if not _has_authority(value):
        return ""
    return attributes(authority=value.authority or "", confidence=str(value.confidence))


def write_dim(item: VisibleItem, _offer: Offer) -> str:
    access, day = access_of(files_of(item))
    fields = {**item.metadata, "others.access-status": (Value(access.dspace),)}
    if day:
        fields["others.access-status.embargo"] = (Value(day),)
    parts = [
        f"{_dim_start(field, value.language)}{_dim_authority(value) if value.authority else ''}>"
        f"{text(value.text)}</dim:field>"
        for field, values in fields.items()
        for value in values
    ]
    start = f'<dim:dim xmlns:dim="{_DIM[0]}" {XSI} xsi:schemaLocation="{" ".join(_DIM)}">'
    return f"{start}{''.join(parts)}</dim:dim>"


@lru_cache(maxsize=4096)
def _start(name: str | None) -> str:
    return f'<element name="{attribute(name or "none")}">'


@lru_cache(maxsize=1024)
def _nesting(fields: tuple[str, ...]) -> tuple[list[tuple[str, str]], str]:
    """Each field after the tags that lead to it from the one before, and the tags that end all."""
    steps: list[tuple[str, str]] = []
    here: list[str] = []
    for path in sorted(field.split(".", 2) for field in fields):
        shared = next((n for n, name in enumerate(here) if path[n : n + 1] != [name]), len(here))
        tags = _END * (len(here) - shared) + "".join(map(_start, path[shared:]))
        steps.append((tags, ".".join(path)))
        here = path
    return steps, _END * len(here)


def _value(value: Value) -> str:
    written = f'<field name="value">{text(value.text)}</field>'
    if value.authority and _has_authority(value):
        written += _fields(authority=value.authority, confidence=str(value.confidence))
    return written


def _values(values: Values) -> str:
    """A language's element is repeated, if that keeps the values in their order."""
    if len(values) == 1:
        return f"{_start(values[0].language)}{_value(values[0])}{_END}"
    runs = groupby(values, lambda value: value.language)
    return "".join(
        [f"{_start(language)}{''.join(map(_value, run))}{_END}" for language, run in runs]
    )


def _fields(**values: str) -> str:
    return "".join([f'<field name="{n}">{text(v)}</field>' for n, v in values.items() if v])


def _element(name: str, *parts: str) -> str:
    return f"{_start(name)}{''.join(parts)}{_END}"


def _status(access: Access, day: str) -> str:
    return _element("access-status", _fields(value=access.dspace, embargo=day))


def _bitstream(url: str, file: File, access: Access, day: str) -> str:
    facts = _fields(
        name=file.name,
        format=file.media_type,
        size=str(file.size),
        url=url,
        checksum=file.sha256,
        checksumAlgorithm=file.sha256 and "SHA-256",
        sid=str(file.number),
    )
    return _element("bitstream", facts, _status(access, day))


def write_xoai(item: VisibleItem, offer: Offer) -> str:
    metadata, files, names = item.metadata, files_of(item), names_of(offer.gate.site)
    steps, end = _nesting(tuple(metadata))
    parts = [tags + _values(metadata[field]) for tags, field in steps]
    parts.append(end)
    if files:
        streams = (_bitstream(offer.file_url(item, one[0]), *one) for one in files)
        bundle = _element("bundle", _fields(name=ORIGINAL), _element("bitstreams", *streams))
        parts.append(_element("bundles", bundle))
    own = _fields(handle=item.handle, identifier=names.prefix + item.handle)
    parts.append(_element("others", own, _status(*access_of(files))))
    start = f'<metadata xmlns="{_XOAI[0]}" {XSI} xsi:schemaLocation="{" ".join(_XOAI)}">'
    return f"{start}{''.join(parts)}</metadata>"


DIM = Format(*_DIM, write_dim)
XOAI = Format(*_XOAI, write_xoai)
