"""Writes thumbnail.jpg, preview.jpg and text.txt for one file. It runs as a script."""

import sys
import warnings
from pathlib import Path

import pypdfium2
from PIL import Image, ImageOps

SIZES = {"preview": 1000, "thumbnail": 360}
MOST_TEXT = 1_000_000
Image.MAX_IMAGE_PIXELS = 200_000_000


def extract(source: Path, media_type: str, target: Path) -> None:
    text = ""
    if media_type == "application/pdf":
        with pypdfium2.PdfDocument(source) as document:
            page = document[0]
            _write_pictures(
                page.render(scale=SIZES["preview"] / max(page.get_size())).to_pil(), target
            )
            text = _text_of(document)
    elif media_type == "text/plain":
        with source.open(encoding="utf-8-sig", errors="replace") as file:
            text = file.read(MOST_TEXT)
    else:
        with Image.open(source, formats=("PNG", "JPEG", "GIF", "WEBP", "TIFF")) as image:
            _write_pictures(ImageOps.exif_transpose(image), target)
    if text.strip():
        (target / "text.txt").write_text(text, encoding="utf-8", errors="replace")


def _text_of(document: pypdfium2.PdfDocument) -> str:
    text = ""
    for page in document:
        text += page.get_textpage().get_text_bounded() + "\n"
        if len(text) > MOST_TEXT:
            break
    return text[:MOST_TEXT].replace("\r\n", "\n")


def _write_pictures(image: Image.Image, target: Path) -> None:
    for name, size in SIZES.items():
        image.thumbnail((size, size))
        paper = Image.new("RGBA", image.size, "white")
        flat = Image.alpha_composite(paper, image.convert("RGBA")).convert("RGB")
        flat.save(target / f"{name}.jpg", quality=82)


if __name__ == "__main__":
    warnings.simplefilter("error", Image.DecompressionBombWarning)
    extract(Path(sys.argv[1]), sys.argv[2], Path(sys.argv[3]))
