"""Collects all interface text into translations/messages.pot. Run it with `make messages`."""

import io
import re
from collections.abc import Iterator
from typing import Any

import msgspec
from babel.messages import Catalog, pofile
from babel.messages.extract import DEFAULT_KEYWORDS, extract_from_dir

from solander.home import HOME
from solander.site.documents import shipped_files
from solander.site.wording.texts import TEMPLATE as TEMPLATE

_SOURCES = ("solander", "components", "renderers", "routes", "templates")
_TEXTS = ("label", "plural", "heading", "hint", "warning", "message", "text")
_IN_F_STRING = re.compile(r"""\{_\((["'])(.+?)\1""")  # which Babel passes over
_METHODS = [("**.py", "python"), ("**.html", "jinja2.ext:babel_extract")]


def extract() -> Catalog:
    catalog = Catalog(
        project="Solander", header_comment="# Solander's interface text.", fuzzy=False
    )
    for folder in _SOURCES:
        found = extract_from_dir(
            HOME / folder, _METHODS, {"**.html": {"silent": "false"}}, DEFAULT_KEYWORDS
        )
        for path, _line, message, _comments, context in found:
            catalog.add(message, locations=[(f"{folder}/{path}", 0)], context=context)
        for file in (HOME / folder).rglob("*.py"):
            for _quote, text in _IN_F_STRING.findall(file.read_text("utf-8")):
                catalog.add(text, locations=[(file.relative_to(HOME).as_posix(), 0)])
    for key, file in shipped_files().items():
        context = "profile" if key.kind == "profile" else None  # an Editor, but not a book's
        for label in labels_in(msgspec.yaml.decode(file.read_bytes())):
            catalog.add(label, locations=[(file.relative_to(HOME).as_posix(), 0)], context=context)
    return catalog


def labels_in(document: Any) -> Iterator[str]:
    if isinstance(document, list | tuple):
        for part in document:
            yield from labels_in(part)
    elif isinstance(document, dict):
        for key, part in document.items():
            is_text = key in ("", *_TEXTS) and isinstance(part, str)
            yield from filter(None, part.split("::")) if is_text else labels_in(part)


def written(catalog: Catalog) -> bytes:
    target = io.BytesIO()
    pofile.write_po(target, catalog, sort_output=True, include_lineno=False, width=100)
    return target.getvalue()


def main() -> None:
    TEMPLATE.write_bytes(written(extract()))


if __name__ == "__main__":
    main()
