"""RIS. A value stays on its line, so that no text can pass for a tag."""

from .work import Work


def write_ris(work: Work) -> str:
    kind = work.kind.name
    whole = kind in ("book", "thesis", "report")  # T2 is then its series
    tags = [
        ("TY", work.kind.ris),
        ("TI", work.title),
        *(("AU", one.name) for one in work.authors),
        *(("ED", one.name) for one in work.editors),
        ("PY", work.year),
        ("DA", "/".join([*work.issued.split("-"), "", ""][:3]) + "/" if work.issued[4:] else ""),
        ("T2", work.series if whole else work.container or work.conference),
        ("T3", "" if whole else work.series),
        ("VL", work.volume),
        ("IS", work.issue),
        ("SP", work.first_page),
        ("EP", work.last_page),
        ("ET", work.version),
        ("M3", work.genre if kind == "thesis" else ""),
        ("PB", work.institution if kind == "thesis" else work.publisher),
        ("SN", work.number if kind in ("report", "patent") else ""),
        ("SN", work.issn),
        ("SN", work.isbn),
        ("DO", work.doi),
        ("UR", work.permalink),
        ("LA", work.language),
        *(("KW", word) for word in work.keywords),
        ("AB", work.abstract),
    ]
    lines = (f"{tag}  - {' '.join(text.split())}\r\n" for tag, text in tags if text)
    return "".join(lines) + "ER  - \r\n\r\n"
