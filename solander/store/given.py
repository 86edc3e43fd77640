"""What a process is given at its start: the data folder's settings.toml, and the environment."""

import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from solander.errors import invalid
from solander.messages import _

FILE, ENVIRONMENT = "file", "environment"
FILE_NAME = "settings.toml"
PREFIX = "SOLANDER_"


@dataclass(frozen=True)
class Given:
    source: str
    where: str  # the variable, or the file
    value: object = field(repr=False)  # as written, and perhaps a secret


_in_file: dict[str, Given] = {}
_in_environment: dict[str, Given] = {}


def variable_of(key: str) -> str:
    return PREFIX + re.sub(r"[^A-Z0-9]", "_", key.upper())


def given(key: str) -> Given | None:
    """The environment comes before the file."""
    return (_in_environment and _in_environment.get(variable_of(key))) or _in_file.get(key)


def all_given() -> dict[str, Given]:
    """By the names that they are written under: keys, and variables."""
    return _in_file | _in_environment


def read_given(folder: Path) -> None:
    global _in_file, _in_environment
    _in_file = _read_file(folder / FILE_NAME)
    _in_environment = {
        name: Given(ENVIRONMENT, name, value)
        for name, value in os.environ.items()
        if name.startswith(PREFIX)
    }


def _read_file(path: Path) -> dict[str, Given]:
    if not path.exists():
        return {}
    import tomllib

    try:
        table = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except UnicodeError:  # its own text would quote the file
        raise invalid(str(path), _("Save this file as UTF-8.")) from None
    except (tomllib.TOMLDecodeError, OSError) as error:
        raise invalid(str(path), _("This file cannot be read: %(cause)s.", cause=error)) from None
    found: dict[str, Given] = {}
    for key, value in _flattened(table):
        if key in found:
            raise invalid(f"{path}, {key}", _("This is given twice."))
        found[key] = Given(FILE, str(path), value)
    return found


def _flattened(table: Mapping[str, object], prefix: str = "") -> Iterator[tuple[str, object]]:
    for name, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value
