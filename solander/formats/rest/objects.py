"""What all of DSpace's objects have in common."""

from collections.abc import Mapping, Sequence

from solander.store.records import Value

from .hal import Json


def described(
    kind: str,
    uuid: str,
    name: str | None,
    metadata: Mapping[str, Sequence[Value]],
    handle: str = "",
    *,
    levels: bool = False,
) -> Json:
    return {
        "id": uuid,
        "uuid": uuid,
        "name": name,
        "handle": handle or None,
        "metadata": {
            field: [_value(value, place, levels) for place, value in enumerate(values)]
            for field, values in sorted(metadata.items())
        },
        "type": kind,
    }


def _value(value: Value, place: int, levels: bool) -> Json:
    written = {
        "value": value.text,
        "language": value.language,
        "authority": value.authority,
        "confidence": value.confidence,
        "place": place,
    }
    return written | {"securityLevel": value.level} if levels else written
