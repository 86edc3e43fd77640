"""Site documents as YAML files: <kind>/<name>.yaml, as the shipped defaults are."""

import re
from pathlib import PurePosixPath
from typing import Any
from urllib.parse import quote, unquote

import msgspec
import yaml

from solander.errors import invalid
from solander.messages import _
from solander.site.documents import KINDS, Key

_HEAD = re.compile(r"# Solander (\w+): (.+)")


def path_of(key: Key) -> PurePosixPath:
    return PurePosixPath(key.kind, f"{quote(key.name, safe='@ ')}.yaml")


def key_of(name: str, text: str) -> Key | None:
    """By its first line, or else by its folder and name."""
    if found := _HEAD.match(text):
        return Key(found[1], found[2].strip())
    path = PurePosixPath(name)
    return (
        Key(path.parent.name, unquote(path.stem))
        if path.suffix == ".yaml" and path.parent.name in KINDS
        else None
    )


def write_document(key: Key, document: object) -> str:
    plain = _without_empties(msgspec.json.decode(msgspec.json.encode(document)))
    body = yaml.safe_dump(
        plain, sort_keys=False, allow_unicode=True, default_flow_style=None, width=120
    )
    return f"# Solander {key.kind}: {key.name}\n{body}"


def _without_empties(part: Any) -> Any:
    """An empty `security` is the default, which the encoder cannot tell."""
    if isinstance(part, dict):
        return {
            name: _without_empties(value)
            for name, value in part.items()
            if (name, value) != ("security", {})
        }
    return [_without_empties(value) for value in part] if isinstance(part, list) else part


def read_document(key: Key, text: str, where: str) -> Any:
    if key.kind not in KINDS:
        raise invalid(
            where, _("This release knows no site document of the kind “%(name)s”.", name=key.kind)
        )
    try:
        if any(isinstance(event, yaml.AliasEvent) for event in yaml.parse(text, yaml.SafeLoader)):
            raise invalid(where, _("YAML aliases are not read: they can grow without bound."))
        return msgspec.yaml.decode(text, type=KINDS[key.kind])
    except (msgspec.MsgspecError, yaml.YAMLError, RecursionError) as error:
        raise invalid(where, " ".join(str(error).split())) from error
