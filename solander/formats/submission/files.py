"""Recognises the files of a submission configuration, and reads their elements."""

import re
from dataclasses import dataclass
from html import escape
from pathlib import PurePosixPath

from babel import localedata
from lxml import etree

from ..xml import Element, parse_xml

FORMS, PROCESSES, VOCABULARY = "input-forms", "item-submission", "node"

_COMMENT = re.compile(rb"<!--.*?(-->|\Z)", re.DOTALL)
_TAG = re.compile(rb"<([A-Za-z][\w.:-]*)")
_LANGUAGE = re.compile(r"(.+?)_([a-z]{2,3}(?:_[A-Z]{2})?)")
_NOTICE = re.compile(r"(licen[cs]es?|readme|notice)(\.(txt|md))?", re.IGNORECASE)


def _markup(data: bytes) -> bytes:
    """Without byte order marks, the zeros of UTF-16, and comments. Empty if it is no markup."""
    head = data[:500_000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return _COMMENT.sub(b"", head) if head.startswith(b"<") else b""


def is_submission_xml(data: bytes) -> bool:
    root = _TAG.search(_markup(data))
    return root is not None and root[1].decode() in (FORMS, PROCESSES, VOCABULARY)


def is_companion(name: str, data: bytes) -> bool:
    """A DTD, schema or notice, as DSpace's folders hold them."""
    markup = _markup(data)
    if root := _TAG.search(markup):
        return root[1].endswith(b":schema")
    return b"<!ELEMENT" in markup or bool(_NOTICE.fullmatch(PurePosixPath(name).name))


def is_language(code: str) -> bool:
    return bool(_LANGUAGE.fullmatch(f"x_{code}")) and localedata.exists(code.partition("_")[0])


@dataclass(frozen=True)
class XmlFile:
    name: str
    root: Element

    @classmethod
    def parse(cls, name: str, data: bytes) -> "XmlFile":
        return cls(name, parse_xml(data, name))

    @property
    def stem(self) -> str:
        return PurePosixPath(self.name).stem

    @property
    def translates(self) -> tuple[str, str]:
        """For forms_fr.xml, "forms" and "fr". Both are empty if its name has no language."""
        found = _LANGUAGE.fullmatch(self.stem)
        return (found[1], found[2]) if found and is_language(found[2]) else ("", "")

    def at(self, element: Element) -> str:
        return f"{self.name} line {element.sourceline}"


def words(text: str | None) -> str:
    return re.sub(r"[ \t\r\n]+", " ", text or "").strip()


def text_of(parent: Element, path: str) -> str:
    found = parent.find(path)
    return (
        ""
        if found is None
        else words(etree.tostring(found, method="text", encoding=str, with_tail=False))
    )


def html_of(parent: Element, path: str) -> str:
    """Sites write HTML escaped, or as elements."""
    found = parent.find(path)
    if found is None or not len(found):
        return text_of(parent, path)
    inner = (etree.tostring(child, method="html", encoding=str) for child in found)
    return words(escape(found.text or "", quote=False) + "".join(inner))


def attribute(parent: Element, path: str, name: str) -> str:
    found = parent.find(path)
    return "" if found is None else words(found.get(name))


def is_true(text: str) -> bool:
    return text.lower() in ("true", "yes")


def document_name(name: str | None) -> str:
    """A slash would split its address, and an @ would make it a place's own."""
    return re.sub(r"[/\\@]", "-", words(name))


def numbered(name: str, number: int) -> str:
    return f"{name}-{number}" if number > 1 else name
