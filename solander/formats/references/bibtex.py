"""BibTeX and BibLaTeX."""

import logging
import re
from collections.abc import Iterator

from bibtexparser.entrypoint import parse_string
from bibtexparser.library import Library
from bibtexparser.middlewares.names import (
    parse_single_name_into_parts,
    split_multiple_persons_names,
)
from bibtexparser.middlewares.parsestack import default_parse_stack
from bibtexparser.model import (
    Block,
    DuplicateBlockKeyBlock,
    DuplicateFieldKeyBlock,
    Entry,
    ImplicitComment,
)
from pylatexenc.latex2text import LatexNodes2Text, MacroTextSpec, get_default_latex_context_db

from solander.errors import Invalid, Report, invalid
from solander.messages import _

from .reference import Reference, joined, partial_date

BEGINNING = re.compile(r"^[ \t]*@\w+\s*[{(]", re.MULTILINE)
_TYPES = {
    "article": "Journal article",
    "book": "Book",
    "inbook": "Book chapter",
    "incollection": "Book chapter",
    "inproceedings": "Conference paper",
    "conference": "Conference paper",
    "proceedings": "Conference proceedings",
    "phdthesis": "Doctoral thesis",
    "mastersthesis": "Master's thesis",
    "thesis": "Thesis",
    "techreport": "Technical report",
    "report": "Report",
    "dataset": "Dataset",
    "software": "Software",
    "patent": "Patent",
}
# Where a comma is missing, one value swallows the next field.
_RUN_ON = re.compile(r'[}"]\s*\n\s*[A-Za-z]{3,}\s*=')
_STRAY = re.compile(r'^[^%\n]*?\b\w+\s*=\s*[{"]', re.MULTILINE)
_INHERITED = ("editor", "publisher", "year", "month", "date", "volume", "isbn")
_SIGNS = {"textbraceleft": "{", "textbraceright": "}", "textasciicircum": "^"}
_MACROS = get_default_latex_context_db()
_MACROS.add_context_category(
    "signs", macros=[MacroTextSpec(*pair) for pair in _SIGNS.items()], prepend=True
)
_LATEX = LatexNodes2Text(_MACROS, math_mode="verbatim")

for _library in ("bibtexparser", "pylatexenc"):  # what they warn of is told to the user
    logging.getLogger(_library).setLevel(logging.ERROR)


def read_bibtex(text: str, where: str) -> list[Reference]:
    entries, broken = _parsed(text)
    if broken:
        raise _unreadable(broken[0], where)
    return [_reference(one) for one in entries]


def bibtex_entries(text: str, source: str, report: Report) -> Iterator[tuple[int, Reference]]:
    """Each with the line that it begins on. Every broken one is reported."""
    text = re.sub(r"\r\n?", "\n", text).replace("\ufeff", "")
    entries, broken = _parsed(text, with_strays=True)
    for block in broken:
        report.errors += _unreadable(block, source).faults
    by_key = {entry.key.lower(): entry for entry in entries}
    for entry in entries:
        parent = by_key.get(_raw(entry).get("crossref", "").strip().lower())
        yield (entry.start_line or 0) + 1, _reference(entry, parent)


def _parsed(text: str, *, with_strays: bool = False) -> tuple[list[Entry], list[Block]]:
    """To BibTeX, the fields of an entry that has lost its @ or ends too early are a comment."""
    library = parse_string(text)
    entries = list(library.entries)
    broken: list[Block] = []
    for block in library.failed_blocks:
        if isinstance(block, DuplicateBlockKeyBlock | DuplicateFieldKeyBlock):
            if isinstance(twin := block.ignore_error_block, Entry):
                entries += _resolved(twin)
        else:
            broken.append(block)
    sound = []
    for entry in sorted(entries, key=lambda one: one.start_line or 0):
        if any(_RUN_ON.search(str(field.value)) for field in entry.fields):
            broken.append(entry)
        else:
            sound.append(entry)
    if with_strays:
        comments = (one for one in library.comments if isinstance(one, ImplicitComment))
        broken += [one for one in comments if _STRAY.search(one.comment)]
    return sound, broken


def _unreadable(block: Block, where: str) -> Invalid:
    message = _(
        "The entry that begins on line %(line)d cannot be read. Check its braces and commas.",
        line=(block.start_line or 0) + 1,
    )
    return invalid(where, message)


def _resolved(entry: Entry) -> list[Entry]:
    """An entry that repeats a key is set aside as it was written, braces and all."""
    fields = list({field.key: field for field in entry.fields}.values())
    alone = Library([Entry(entry.entry_type, entry.key, fields, entry.start_line)])
    for middleware in default_parse_stack():
        alone = middleware.transform(alone)
    return alone.entries


def _raw(entry: Entry) -> dict[str, str]:
    # A comment on the line before a field arrives as part of its name.
    return {f.key.rpartition("\n")[2].strip().lower(): str(f.value) for f in entry.fields}


def _reference(entry: Entry, parent: Entry | None = None) -> Reference:
    """`parent` is the book or the proceedings that it names as its `crossref`."""
    whole = _raw(parent) if parent else {}
    raw = {name: whole[name] for name in _INHERITED if name in whole}
    raw |= {"booktitle": whole.get("booktitle") or whole.get("title", ""), **_raw(entry)}

    def one(*names: str) -> str:
        return _text(next((raw[name] for name in names if raw.get(name)), ""))

    kind, day = _TYPES.get(entry.entry_type.lower(), ""), one("date").split("/")[0].split("-")
    return Reference(
        type=kind,
        title=joined(": ", one("title"), one("subtitle")),
        authors=_names(raw.get("author", "")),
        editors=_names(raw.get("editor", "")),
        issued=partial_date(*day[:3]) or partial_date(one("year"), one("month"), one("day")),
        publisher=one("publisher", "school", "institution", "organization"),
        container=one("journal", "journaltitle", "booktitle"),
        volume=one("volume"),
        issue=one("number", "issue") if kind == "Journal article" else "",
        pages=one("pages"),
        doi=re.sub(r"[\\{}]", "", raw.get("doi", "")),
        numbers=[one("issn"), one("isbn")],
        abstract="\n".join(map(_text, re.split(r"\n\s*\n", raw.get("abstract", "")))),
        keywords=re.split(";" if ";" in one("keywords") else ",", one("keywords")),
        language=one("language", "langid"),
        links=re.sub(r"\\url|[\\{}]", "", raw.get("url", "")).split(),
    )


def _text(latex: str) -> str:
    """Exports often leave % and & bare, and then they are meant as they stand."""
    latex = re.sub(r"(?<!\\)([%&])", r"\\\1", " ".join(latex.split()))
    if len(re.findall(r"(?<!\\)\$", latex)) == 1:
        latex = re.sub(r"(?<!\\)\$", r"\\$", latex)
    try:
        return str(_LATEX.latex_to_text(re.sub(r"\\url(?=\{)", "", latex)))
    except Exception:  # it fails in many ways on a macro that lacks its arguments
        return latex


def _names(text: str) -> list[str]:
    people = (
        parse_single_name_into_parts(name, strict=False)
        for name in split_multiple_persons_names(" ".join(text.split()))
        if name != "others"
    )
    return [
        _text(joined(", ", " ".join(one.von + one.last), " ".join(one.first), " ".join(one.jr)))
        for one in people
    ]
