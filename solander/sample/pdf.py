"""A one-page PDF that looks like a paper. It uses the fonts that every PDF reader has."""

import random
import textwrap
from collections.abc import Iterator

_FONTS = ("Times-Roman", "Times-Bold", "Helvetica")
_ROMAN, _BOLD, _SANS = range(3)
_LEFT, _WIDTH = 64, 467
NOTE = "This document was generated for a demonstration. Its authors and findings are invented."


def paper(title: str, authors: str, abstract: str, source: str) -> bytes:
    return _document("\n".join(_page(title, authors, abstract, source)).encode("cp1252", "replace"))


def _page(title: str, authors: str, abstract: str, source: str) -> Iterator[str]:
    yield f"0.07 0.35 0.4 rg 0 786 595 56 re f 1 g {_line(source.upper(), _SANS, 10, 808)} 0.1 g"
    y = 740.0
    for text, font, size in (
        (title, _BOLD, 24),
        (authors, _ROMAN, 13),
        ("Abstract", _BOLD, 13),
        (abstract, _ROMAN, 12),
    ):
        for line in textwrap.wrap(text, int(_WIDTH / size * (2.0 if font == _BOLD else 2.3))):
            yield _line(line, font, size, y)
            y -= size * 1.3
        y -= 12 if text != "Abstract" else 2
    yield from _chart(random.Random(title), 130, min(y - 150, 300))
    yield (
        f"0.35 g {_line('Figure 1. Invented measurements.', _SANS, 9, 110)}"
        f" {_line(NOTE, _SANS, 9, 56)}"
    )


def _chart(rng: random.Random, bottom: float, height: float) -> Iterator[str]:
    yield f"0.95 0.94 0.92 rg {_LEFT} {bottom} {_WIDTH} {height:.0f} re f 0.3 0.56 0.6 rg"
    bars, level = rng.randint(7, 14), rng.uniform(0.2, 0.8)
    step = (_WIDTH - 40) / bars
    for bar in range(bars):
        level = min(max(level + rng.uniform(-0.18, 0.2), 0.1), 0.9)
        yield f"{_LEFT + 24 + bar * step:.1f} {bottom} {step * 0.7:.1f} {height * level:.1f} re f"


def _line(text: str, font: int, size: int, y: float) -> str:
    escaped = text.replace("\\", "\\\\").replace("(", "\\(").replace(")", "\\)")
    return f"BT /F{font} {size} Tf {_LEFT} {y:.1f} Td ({escaped}) Tj ET"


def _document(content: bytes) -> bytes:
    fonts = "".join(
        f"/F{n} <</Type /Font /Subtype /Type1 /BaseFont /{name} /Encoding /WinAnsiEncoding>>"
        for n, name in enumerate(_FONTS)
    )
    page = (
        "/Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Contents 4 0 R /Resources <</Font"
        f" <<{fonts}>>>>"
    )
    objects = [
        b"<</Type /Catalog /Pages 2 0 R>>",
        b"<</Type /Pages /Kids [3 0 R] /Count 1>>",
        f"<<{page}>>".encode(),
        b"<</Length %d>>\nstream\n%s\nendstream" % (len(content), content),
    ]
    body, table = b"%PDF-1.4\n", b"xref\n0 5\n0000000000 65535 f \n"
    for number, one in enumerate(objects, 1):
        table += b"%010d 00000 n \n" % len(body)
        body += b"%d 0 obj\n%s\nendobj\n" % (number, one)
    return body + table + b"trailer <</Size 5 /Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n" % len(body)
