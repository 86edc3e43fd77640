"""The sheets of the demo's map, of an estuary that does not exist."""

import io
import math
import random

from PIL import Image, ImageDraw, ImageFont

from solander.store.records import File

from .parts import stored_file

SHEETS = ("The bar", "Wrenhaven roads", "The salt marshes", "The upper reach")
_WIDTH, _HEIGHT, _INK = 1600, 1100, "#3b3226"
_DEPTHS = ((1.25, "#dfe3c3"), (1.0, "#d3e4e2"), (0.65, "#b9d5d8"), (0.3, "#9fc4cc"))


def map_files() -> list[File]:
    return [
        stored_file(f"sheet-{number + 1}.png", _sheet(number), "figure", name)
        for number, name in enumerate(SHEETS)
    ]


def _channel(sheet: int, x: int) -> tuple[float, float]:
    """The middle of the river and half its width. It runs on from one sheet to the next."""
    along = sheet * _WIDTH + x
    middle = 600 + 130 * math.sin(along / 330) + 25 * math.sin(along / 95)
    return middle, 270 - along / 34 + 14 * math.sin(along / 47)


def _sheet(number: int) -> bytes:
    image = Image.new("RGB", (_WIDTH, _HEIGHT), "#f3ead3")
    draw, rng, font = ImageDraw.Draw(image), random.Random(number), ImageFont.load_default
    course = [(x, *_channel(number, x)) for x in range(0, _WIDTH + 1, 8)]
    for share, colour in _DEPTHS:
        north = [(x, middle - half * share) for x, middle, half in course]
        south = [(x, middle + half * share) for x, middle, half in reversed(course)]
        draw.polygon(north + south, colour, _INK if share == 1 else None, 2)
    for x, middle, half in course[10:-8:6]:
        off = rng.uniform(-0.8, 0.8)
        fathoms = round((1 - abs(off)) * half / 22) + 1
        draw.text((x, middle + half * off), str(fathoms), _INK, font(20), "mm")
    draw.rectangle((0, 0, _WIDTH, _HEIGHT), outline="#f3ead3", width=40)
    draw.rectangle((40, 40, _WIDTH - 40, _HEIGHT - 40), outline=_INK, width=4)
    draw.text((80, 70), f"Sheet {number + 1}: {SHEETS[number]}", _INK, font(52))
    draw.text((80, _HEIGHT - 90), "An invented survey. Soundings in fathoms.", _INK, font(26))
    draw.polygon(((1490, 110), (1510, 190), (1490, 172), (1470, 190)), _INK)
    draw.text((1490, 85), "N", _INK, font(32), "mm")
    target = io.BytesIO()
    image.save(target, "PNG", compress_level=3)
    return target.getvalue()
