"""A made-up language in which whatever is not translated stands out."""

import re

from solander.site.wording.locales import plurals_of
from solander.site.wording.texts import template_texts

PSEUDO = "en_XA"

_PLAIN = "abcdefghijklmnopqrstuvwxyz"
_ACCENTED = "áƀçðéƒĝĥíĵķĺɱñóþǫŕšţúṽŵẋýž"
_TABLE = str.maketrans(_PLAIN + _PLAIN.upper(), _ACCENTED + _ACCENTED.upper())
_PLACEHOLDER = re.compile(r"(%\(\w+\)[a-z]|\{\w+\})")


def disguised(text: str) -> str:
    parts = _PLACEHOLDER.split(text)
    parts[::2] = [part.translate(_TABLE) for part in parts[::2]]
    return f"⟦{''.join(parts)}⟧"


def pseudo_words() -> dict[str, str]:
    return {
        key: disguised(form)
        for text in template_texts().values()
        for key, form in zip(
            text.keys(plurals_of(PSEUDO)), (text.source, text.plural), strict=False
        )
    }
