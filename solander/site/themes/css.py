"""A theme's one stylesheet. It is written anew from what was parsed, and loads only its files."""

import posixpath
from collections.abc import Iterator
from typing import Any
from urllib.parse import quote, unquote

import tinycss2
from tinycss2 import ast

from solander.errors import Fault
from solander.messages import _

from .files import suffix
from .resolution import Stack
from .tokens import SCHEMES, SIZES
from .types import Theme
from .values import is_font_file

_MOST_DEPTH = 40
_ADDRESSES = ("url", "src")
# In these a plain string is an address too, also one that var() or attr() would bring in.
_PICTURES = ("image-set", "-webkit-image-set", "image")
_WHEN = {
    "light": "not all and (prefers-color-scheme: dark)",
    "dark": "(prefers-color-scheme: dark)",
}


class Stylesheet:
    """`base` is the URL of the theme's files, with a slash at its end."""

    def __init__(self, stack: Stack, base: str) -> None:
        self.files, self.base = stack.files, base
        self.faults: list[Fault] = []  # what was left out
        self._included: set[str] = set()
        self.text = "\n".join(filter(None, self._parts(stack)))

    def _parts(self, stack: Stack) -> Iterator[str]:
        for layer in stack.layers:
            yield from self._tokens(layer.theme)
            for name in sorted(layer.files):
                if suffix(name) == ".css" and "/" not in name:
                    yield self._file(name)
            yield self._sheet(layer.theme.css.encode(errors="replace"), "css", 0)

    def _tokens(self, theme: Theme) -> Iterator[str]:
        values = {name: f"{size:g}{SIZES[name].unit}" for name, size in theme.sizes.items()}
        for role, font in theme.fonts.items():
            if not is_font_file(font):
                values[f"font-{role}"] = font
            elif font in self.files:
                source = f'url("{self.base}{quote(font)}")'
                yield f'@font-face {{ font-family: "{font}"; src: {source}; font-display: swap; }}'
                values[f"font-{role}"] = (
                    f'"{font}", {"monospace" if role == "code" else "system-ui"}'
                )
        yield properties(values)
        for scheme in SCHEMES:
            if colours := getattr(theme, scheme):
                yield f"@media {_WHEN[scheme]} {{ {properties(colours)} }}"

    def _file(self, name: str, depth: int = 0) -> str:
        """Each at most once, so imports can neither circle nor multiply."""
        if name in self._included:
            return ""
        self._included.add(name)
        try:
            return self._sheet(self.files[name].path.read_bytes(), name, depth)
        except OSError:
            self.faults.append(Fault(name, _("The file is missing.")))
            return ""

    def _sheet(self, data: bytes, name: str, depth: int) -> str:
        rules, _encoding = tinycss2.parse_stylesheet_bytes(
            data, skip_comments=True, skip_whitespace=True
        )
        return "\n".join(filter(None, (self._rule(rule, name, depth) for rule in rules)))

    def _rule(self, rule: Any, name: str, depth: int) -> str:
        keyword = getattr(rule, "lower_at_keyword", "")
        if rule.type == "error":
            self._leave_out(rule, name)
            return ""
        if keyword == "import":
            return self._import(rule, name, depth)
        rule.prelude = self._clean(rule.prelude, name, depth)
        rule.content = rule.content and self._clean(rule.content, name, depth)
        return "" if keyword == "charset" else str(rule.serialize())

    def _import(self, rule: Any, name: str, depth: int) -> str:
        tokens = rule.prelude
        at = next((n for n, one in enumerate(tokens) if one.type != "whitespace"), None)
        address = None if at is None else _address(tokens[at])
        target = self._own(address, name)
        if at is None or suffix(target) != ".css" or depth > _MOST_DEPTH:
            self._leave_out(rule, name, address)
            return ""
        conditions = self._clean(tokens[at + 1 :], name, depth)
        text = self._file(target, depth + 1)
        for rule_start in _as_rules(conditions):
            text = f"{rule_start} {{\n{text}\n}}"
        return text

    def _clean(self, tokens: list[Any], name: str, depth: int, picture: bool = False) -> list[Any]:
        return [self._token(token, name, depth, picture) for token in tokens]

    def _token(self, token: Any, name: str, depth: int, picture: bool) -> Any:
        kind, function = token.type, getattr(token, "lower_name", "")
        if kind == "url" or function in _ADDRESSES or (picture and kind == "string"):
            return self._url(token, name)
        if picture and function == "type" and all(t.type == "string" for t in token.arguments):
            return self._inside(token, name, depth, picture=False)
        if (
            kind == "error"
            or depth > _MOST_DEPTH
            or (kind == "at-keyword" and token.lower_value == "import")
            or (picture and function and not function.endswith("-gradient"))
        ):
            return self._leave_out(token, name)
        if kind == "string":  # the parser keeps one that is never closed as it was
            token.representation = f'"{tinycss2.serializer.serialize_string_value(token.value)}"'
        return self._inside(token, name, depth, picture=function in _PICTURES)

    def _inside(self, token: Any, name: str, depth: int, *, picture: bool) -> Any:
        for part in ("arguments", "content"):
            if hasattr(token, part):
                setattr(token, part, self._clean(getattr(token, part), name, depth + 1, picture))
        return token

    def _url(self, token: Any, name: str) -> Any:
        address = _address(token)
        path, mark, fragment = (address or "").partition("#")
        target = self._own(path, name)
        if not (target or (mark and not path)) or suffix(target) in (".css", ".js"):
            return self._leave_out(token, name, address)
        url = f"{target and self.base}{quote(target)}{mark}{quote(fragment)}"
        return ast.URLToken(token.source_line, token.source_column, url, f'url("{url}")')

    def _own(self, address: str | None, sheet: str) -> str:
        """The theme's file that an address in this sheet means. Empty if there is none."""
        path = unquote((address or "").partition("?")[0])
        name = posixpath.normpath(posixpath.join(posixpath.dirname(sheet), path))
        return name if name in self.files else ""

    def _leave_out(self, token: Any, name: str, address: str | None = None) -> Any:
        message = (
            _("“%(name)s” is not a file of this theme.", name=address[:100])
            if address
            else _("This CSS is faulty, or could load something from outside the theme.")
        )
        self.faults.append(Fault(f"{name} line {token.source_line}", message))
        return ast.IdentToken(token.source_line, token.source_column, "none")


def _as_rules(conditions: list[Any]) -> Iterator[str]:
    """What follows the address in an @import, as rules to put around the file, innermost first."""
    media = []
    for token in conditions:
        function = getattr(token, "lower_name", "")
        if function in ("layer", "supports"):
            inside = tinycss2.serialize(token.arguments)
            yield f"@layer {inside}" if function == "layer" else f"@supports ({inside})"
        elif token.type == "ident" and token.lower_value == "layer":
            yield "@layer"
        else:
            media.append(token)
    if queries := tinycss2.serialize(media).strip():
        yield f"@media {queries}"


def _address(token: Any) -> str | None:
    """None where it is not spelt out."""
    if getattr(token, "lower_name", "") in _ADDRESSES:
        inside = [one for one in token.arguments if one.type != "whitespace"]
        return str(inside[0].value) if [one.type for one in inside] == ["string"] else None
    return str(token.value) if token.type in ("url", "string") else None


def properties(values: dict[str, str], more: str = "") -> str:
    written = "".join(f"--{name}: {value}; " for name, value in values.items())
    return written and f":root {{ {written}{more}}}"
