"""Drawn prints and manuscript leaves. The same name always gives the same picture."""

import io
import math
import random

from PIL import Image, ImageColor, ImageDraw

# Top of the sky, horizon, sun, far land, near water
PALETTES = {
    "dawn": ("#5b7fa6", "#fbd3a5", "#fff4d6", "#9b8fa8", "#27405e"),
    "noon": ("#3d93c4", "#d9f0ee", "#fffbe6", "#6aa59b", "#0f4c66"),
    "dusk": ("#5a2a5c", "#f58a4b", "#ffe19a", "#a2475a", "#24183d"),
    "night": ("#0b1433", "#35558a", "#f4efd8", "#22396b", "#070c20"),
    "marsh": ("#e9c46a", "#faf0cf", "#d9532c", "#9aa55e", "#24483c"),
}
_VELLUM, _INK, _RED, _BLUE, _GOLD = "#eadbb4", "#4a3218", "#a02c1c", "#27467d", "#c79a35"


def coast(name: str, palette: str, size: tuple[int, int]) -> bytes:
    """A screenprint of sky, headlands, sea and sails."""
    top, glow, sun, far, near = PALETTES[palette]
    (width, height), rng = size, random.Random(name)
    image = Image.new("RGB", size)
    draw, horizon = ImageDraw.Draw(image), height * rng.uniform(0.52, 0.64)
    for band in range(9):
        draw.rectangle((0, horizon * band / 9, width, height), _mixed(top, glow, band / 8))
    x, y = width * rng.uniform(0.25, 0.75), horizon * rng.uniform(0.35, 0.65)
    draw.circle((x, y), rng.uniform(70, 130), sun)
    for layer in range(3):
        ridge = _wave(rng, width, horizon - 70 + layer * 35, 70 - layer * 15, 260 - layer * 50)
        draw.polygon([*ridge, (width, height), (0, height)], _mixed(far, near, layer / 4))
    for layer in range(7):
        level = horizon + 30 + (height - horizon) * (layer / 7) ** 1.4
        swell = _wave(rng, width, level, 1 + layer * 3, 30 + layer * 14)
        draw.polygon([*swell, (width, height), (0, height)], _mixed(glow, near, 0.3 + layer / 9))
    for _boat in range(rng.randint(1, 3)):
        x, tall = width * rng.uniform(0.12, 0.88), rng.uniform(70, 190)
        y = horizon + tall * 0.8
        draw.polygon(((x, y - tall), (x + tall * 0.5, y - 8), (x, y - 8)), sun)
        draw.polygon(((x - 7, y - tall * 0.8), (x - tall * 0.35, y - 8), (x - 7, y - 8)), glow)
        hull = ((-0.45, 0), (0.6, 0), (0.42, 0.13), (-0.33, 0.13))
        draw.polygon([(x + a * tall, y + b * tall) for a, b in hull], near)
    return _jpeg(image)


def leaf(name: str) -> bytes:
    """A page in a hand that nobody can read, with a painted initial and a seal."""
    image, rng = Image.new("RGB", (1000, 1360), "#c9b17c"), random.Random(name)
    draw = ImageDraw.Draw(image)
    for step in range(12):
        edge = (step * 5, step * 5, 1000 - step * 5, 1360 - step * 5)
        draw.rounded_rectangle(edge, step * 6, _mixed("#c9b17c", _VELLUM, (step / 11) ** 0.5))
    draw.line(((112, 70), (112, 1290)), _RED, 2)
    draw.rectangle((135, 205, 315, 385), rng.choice((_RED, _BLUE, "#35603f")), _GOLD, 8)
    petals = rng.choice((4, 6, 8))
    for turn in (2 * math.pi * n / petals for n in range(petals)):
        draw.circle((225 + 36 * math.cos(turn), 295 + 36 * math.sin(turn)), 30, None, _GOLD, 4)
    _write(draw, rng, 260, 760, 140, _RED)
    for line in range(rng.randint(14, 17)):
        _write(draw, rng, 340 if line < 4 else 135, 880, 235 + line * 50, _INK)
    _write(draw, rng, 520, 820, 1170, _INK)
    draw.circle((250, 1180), 62, _RED)
    draw.circle((250, 1180), 44, None, "#741c12", 5)
    return _jpeg(image)


def _write(
    draw: ImageDraw.ImageDraw, rng: random.Random, x: float, end: int, y: int, ink: str
) -> None:
    """Each letter is one loop of the pen, and some rise or fall."""
    while x < end - 30:
        word = []
        for _letter in range(min(rng.randint(2, 8), int(end - x) // 15)):
            tall, loop = rng.choice((11, 12, 13, 14, 15, 30, -20)), rng.uniform(1, 6)
            for turn in (math.pi * n / 5 for n in range(10)):
                rise = tall * (1 - math.cos(turn)) / 2
                word.append((x + turn * 2.3 + loop * math.sin(turn) + rise * 0.35, y - rise))
            x += 14.5
        draw.line(word, ink, 3)
        x += 16


def _wave(
    rng: random.Random, width: int, level: float, rise: float, length: float
) -> list[tuple[float, float]]:
    phase = rng.uniform(0, 20)
    turns = ((x, x / length + phase) for x in range(0, width + 10, 10))
    return [(x, level + rise * (math.sin(t) + 0.3 * math.sin(2.3 * t))) for x, t in turns]


def _mixed(one: str, other: str, share: float) -> tuple[int, ...]:
    pairs = zip(ImageColor.getrgb(one), ImageColor.getrgb(other), strict=True)
    return tuple(round(a + (b - a) * share) for a, b in pairs)


def _jpeg(image: Image.Image) -> bytes:
    image.save(target := io.BytesIO(), "JPEG", quality=85)
    return target.getvalue()
