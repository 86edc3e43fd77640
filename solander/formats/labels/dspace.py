"""DSpace's labels: `es.json5` of its Angular interface, and `Messages_es.properties` of Java."""

import html
import json
import re
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import Any

from solander.errors import Report, invalid
from solander.messages import _
from solander.site.wording.locales import SOURCE_LANGUAGE, find_locale

_SCRIPTS = {"sr-lat": "sr_Latn", "sr-cyr": "sr_Cyrl"}
_NOT_JSON = re.compile(r'("(?:[^"\\\n]|\\.)*")|//[^\n]*|/\*.*?\*/', re.DOTALL)
_LAST_COMMA = re.compile(r'("(?:[^"\\\n]|\\.)*")|,(?=\s*[}\]])')
_ENTRY = re.compile(r"((?:[^\\=: \t\f]|\\.)*)[ \t\f]*[=:]?[ \t\f]*(.*)")
_ESCAPE = re.compile(r"\\(u[0-9a-fA-F]{4}|.?)")
_LETTERS = {"t": "\t", "n": "\n", "r": "\r", "f": "\f"}
_BREAK = re.compile(r"</?(br|p|div|li|ul|ol|h\d)\b[^<>]*>", re.IGNORECASE)
_TAG = re.compile(r"</?(a|b|i|u|em|strong|span|code|small|sub|sup|font|tt)\b[^<>]*>", re.IGNORECASE)
_ENTITY = re.compile(r"&#?\w+;")
_CONTROL = re.compile(r"[\s\x00-\x1f]+")


def language_of(name: str) -> str:
    stem = PurePosixPath(name).stem.lower()
    tag = re.sub(r"^messages_?", "", stem) or SOURCE_LANGUAGE
    if (locale := find_locale(_SCRIPTS.get(tag, tag))) is None:
        raise invalid(
            name, _("Name the file for its language, like de.json5 or Messages_de.properties.")
        )
    return str(locale)


def read_json5(text: str, where: str, report: Report) -> dict[str, str]:
    try:
        tree = _parsed(text)
        pairs = list(_flattened("", tree, where, report)) if isinstance(tree, dict) else []
    except (ValueError, RecursionError) as error:
        raise invalid(where, str(error).replace("<string>:", "line ")) from error
    return _labels(pairs)


def _parsed(text: str) -> Any:
    """Most files are JSON with comments, and the JSON5 parser takes many seconds over one."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    try:
        return json.loads(_LAST_COMMA.sub(r"\1", _NOT_JSON.sub(r"\1", text)))
    except ValueError:
        import json5

        return json5.loads(text)


def _flattened(path: str, part: Any, where: str, report: Report) -> Iterator[tuple[str, str]]:
    if isinstance(part, dict):
        for name, inner in part.items():
            yield from _flattened(f"{path}.{name}" if path else name, inner, where, report)
    elif isinstance(part, str):
        yield path, part
    else:
        report.tolerate(f"{where}, {path}", _("This is not text."), _("It is left out."))


def read_properties(text: str, where: str, report: Report) -> dict[str, str]:
    pairs = []
    for number, line in _logical_lines(text):
        entry = _ENTRY.fullmatch(line)
        assert entry is not None  # every line has a key, if an empty one
        if "u" in _ESCAPE.findall(line):
            place = _("%(file)s, line %(line)d", file=where, line=number)
            report.tolerate(place, _("\\u needs four hexadecimal digits."), _("It is left out."))
            continue
        key, value = (_ESCAPE.sub(_unescaped, part) for part in entry.groups())
        # Java doubles an apostrophe, but only in a text that has arguments.
        pairs.append((key, value.replace("''", "'") if re.search(r"\{\d", value) else value))
    return _labels(pairs)


def _logical_lines(text: str) -> Iterator[tuple[int, str]]:
    """A line that ends in an odd number of backslashes goes on. A comment never does."""
    begun, first = "", 0
    for number, raw in enumerate([*re.split(r"\r\n|\r|\n", text), ""], 1):
        line = raw.lstrip(" \t\f")
        if not begun and (not line or line[0] in "#!"):
            continue
        first = first if begun else number
        if (len(line) - len(line.rstrip("\\"))) % 2:
            begun += line[:-1]
        else:
            yield first, begun + line
            begun = ""


def _unescaped(found: re.Match[str]) -> str:
    return chr(int(found[1][1:], 16)) if found[1][1:] else _LETTERS.get(found[1], found[1])


def _labels(pairs: list[tuple[str, str]]) -> dict[str, str]:
    """Of a key that is given twice, the last counts."""
    labels = {_whole(key).strip(): _plain(text) for key, text in pairs}
    return {key: text for key, text in labels.items() if key and text}


def _plain(text: str) -> str:
    """DSpace's labels may be HTML. Ours are text."""
    bare = _TAG.sub("", _BREAK.sub(" ", _whole(text)))
    return _CONTROL.sub(" ", _ENTITY.sub(lambda found: html.unescape(found[0]), bare)).strip()


def _whole(text: str) -> str:
    """Both formats escape a rare letter in two halves."""
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
