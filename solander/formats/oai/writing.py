"""XML as strings, which is several times quicker than a tree.

Every value goes through `text` or `attribute`, and the whole document through `encoded`.
"""

import re
from collections.abc import Sequence
from functools import lru_cache

XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'

_FORBIDDEN = bytes(set(range(32)) - set(b"\t\n\r"))
_LANGUAGE = re.compile(r"[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*")


def text(value: str) -> str:
    return value.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def attribute(value: str) -> str:
    return text(value).replace('"', "&quot;").replace("\n", "&#10;").replace("\t", "&#9;")


def attributes(**values: str) -> str:
    """Those that are not empty."""
    return "".join([f' {name}="{attribute(value)}"' for name, value in values.items() if value])


def element(name: str, value: str, more: str = "") -> str:
    """Nothing for an empty value. `more` is attributes, already written."""
    return f"<{name}{more}>{text(value)}</{name}>" if value else ""


def elements(name: str, values: Sequence[str]) -> str:
    return f"<{name}>{f'</{name}><{name}>'.join(map(text, values))}</{name}>" if values else ""


def group(name: str, *parts: str) -> str:
    """Nothing if the parts, already written, are all empty."""
    content = "".join(parts)
    return f"<{name}>{content}</{name}>" if content else ""


@lru_cache(maxsize=256)
def xml_lang(language: str | None) -> str:
    """DSpace writes en_US or *, and the schemas take neither."""
    tag = (language or "").replace("_", "-")
    return f' xml:lang="{tag}"' if _LANGUAGE.fullmatch(tag) else ""


def encoded(document: str) -> bytes:
    """Without the characters that XML forbids."""
    if "\ufffe" in document or "\uffff" in document:
        document = document.replace("\ufffe", "").replace("\uffff", "")
    data = document.encode(errors="ignore").translate(None, _FORBIDDEN).replace(b"\r", b"&#13;")
    return b'<?xml version="1.0" encoding="UTF-8"?>\n' + data


def utc(moment: str) -> str:
    """A stored time as the protocol writes it."""
    return f"{moment[:19]}Z"
