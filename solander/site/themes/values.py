"""What is wrong with a theme's own values, wherever it is used."""

import re
from collections.abc import Iterator

from solander.errors import Fault
from solander.messages import _

from .files import FONT_FILES, IMAGES, is_plain_name, problem_with_name, suffix
from .tokens import COLOURS, FONTS, SCHEMES, SIZES, is_colour, is_font_list
from .types import MAPPINGS, Theme


def problems_with_values(theme: Theme, where: str = "") -> Iterator[Fault]:
    for part, problem in (*_of_tokens(theme), *_of_the_rest(theme)):
        if problem:
            yield Fault(f"{where}, {part}" if where else part, problem)


def _of_tokens(theme: Theme) -> Iterator[tuple[str, str]]:
    for part, known in zip(MAPPINGS, ([*COLOURS], [*COLOURS], [*FONTS], [*SIZES]), strict=True):
        for name in sorted(getattr(theme, part).keys() - known):
            yield f"{part}.{name}", _("Choose one of these: %(names)s.", names=", ".join(known))
    for scheme in SCHEMES:
        for name, colour in getattr(theme, scheme).items():
            if not is_colour(colour):
                yield f"{scheme}.{name}", _("Give a colour such as #125a66.")
    for name, font in theme.fonts.items():
        if not (is_font_file(font) or is_font_list(font)):
            yield f"fonts.{name}", _("Give names of fonts with commas between, or a font file.")
    for name, number in theme.sizes.items():
        if (size := SIZES.get(name)) and not size.least <= number <= size.most:
            message = _("Give a number from %(least)s to %(most)s.")
            yield f"sizes.{name}", message % {"least": size.least, "most": size.most}


def _of_the_rest(theme: Theme) -> Iterator[tuple[str, str]]:
    for part in ("logo", "favicon"):
        if (name := getattr(theme, part)) and suffix(name) not in IMAGES:
            yield part, _("Choose an image.")
    if not re.fullmatch(r"([a-z]{2,3}(_[a-zA-Z0-9]{2,8}){0,3})?", theme.second_language or ""):
        yield "second_language", _("Give a language code, such as de or pt_BR.")
    for name, sha256 in theme.files.items():
        yield name, problem_with_name(name)
        if not re.fullmatch("[0-9a-f]{64}", sha256):
            yield name, _("The file is missing.")


def is_font_file(font: str) -> bool:
    return suffix(font) in FONT_FILES and is_plain_name(font)
