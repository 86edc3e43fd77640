"""BibTeX, in UTF-8. Whatever LaTeX would act on is escaped, and braces always balance."""

import re
import unicodedata

from .work import Creator, Work

_ESCAPES = str.maketrans(
    {
        **{sign: f"\\{sign}" for sign in "%&$#_"},
        "\\": r"\textbackslash{}",
        "{": r"\textbraceleft{}",  # BibTeX counts a brace even after a backslash
        "}": r"\textbraceright{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "`": r"\textasciigrave{}",
        "@": "{@}",
    }
)
_LIGATURE = re.compile(r"([-'])(?=\1)")
_IN_ADDRESS = str.maketrans({sign: f"%{ord(sign):02X}" for sign in "{}\\"})
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CONTAINERS = {"article": "journal", "incollection": "booktitle", "inproceedings": "booktitle"}
_ISSUERS = {"thesis": "school", "report": "institution"}


def write_bibtex(work: Work) -> str:
    entry, kind = work.kind.bibtex, work.kind.name
    texts = {
        _CONTAINERS.get(entry, "howpublished"): work.container or work.conference,
        "series": work.series,
        "volume": work.volume,
        "number": work.issue or work.number,
        _ISSUERS.get(kind, "publisher"): work.institution if kind == "thesis" else work.publisher,
        "type": work.genre if kind == "thesis" else "",
        "version": work.version,
        "issn": work.issn,
        "isbn": work.isbn,
        "language": work.language,
        "keywords": "; ".join(work.keywords),
        "abstract": work.abstract,
    }
    fields = {
        "author": " and ".join(map(_name, work.authors)),
        "editor": " and ".join(map(_name, work.editors)),
        "title": work.title and f"{{{_text(work.title)}}}",  # the braces keep its capitals
        "year": work.year,
        "date": work.issued if work.issued[7:] else "",
        "pages": "--".join(filter(None, map(_text, (work.first_page, work.last_page)))),
        "doi": work.doi.translate(_IN_ADDRESS),
        "url": work.permalink.translate(_IN_ADDRESS),
        **{name: _text(text) for name, text in texts.items()},
    }
    lines = [f"  {name} = {{{text}}}" for name, text in fields.items() if text]
    lines += [f"  month = {_MONTHS[int(work.issued[5:7]) - 1]}"] if work.issued[4:] else []
    return f"@{entry}{{{key_of(work)},\n" + ",\n".join(lines) + "\n}\n\n"


def key_of(work: Work) -> str:
    """The same in every download. The handle tells an author's works of one year apart."""
    family = work.authors[0].parts[0] if work.authors else ""
    letters = re.sub(r"[^a-z]", "", unicodedata.normalize("NFKD", family).lower())[:20]
    number = re.sub(r"[^A-Za-z0-9]", "-", work.handle or work.uuid)
    return f"{letters or 'item'}{work.year}-{number}"


def _text(text: str) -> str:
    return _LIGATURE.sub(r"\1{}", " ".join(text.split()).translate(_ESCAPES))


def _name(creator: Creator) -> str:
    family, given, suffix = creator.parts
    if not given or "," not in creator.name or re.search(r"(?i)\band\b", creator.name):
        is_initialled = given and "," not in creator.name and " " not in family
        return f"{_text(family)}, {given}" if is_initialled else f"{{{_text(creator.name)}}}"
    return ", ".join(_text(part) for part in (family, suffix, given) if part)
