"""Citations in a CSL style. One takes 5 to 80 ms, so citeproc is imported only on demand."""

import json
from functools import lru_cache
from typing import NamedTuple

from markupsafe import Markup
from msgspec.structs import replace

from .csl import csl_item
from .work import Work


class Style(NamedTuple):
    label: str
    file: str
    locale: str = "en-US"
    numbered: bool = False


STYLES = {
    "apa": Style("APA", "apa"),
    "mla": Style("MLA", "modern-language-association"),
    "chicago": Style("Chicago", "chicago-author-date"),
    "harvard": Style("Harvard", "harvard-cite-them-right", "en-GB"),
    "ieee": Style("IEEE", "ieee", numbered=True),
    "vancouver": Style("Vancouver", "nlm-citation-sequence", numbered=True),
}
MOST_NAMES = 25  # no style prints more than these and the last


def cite(work: Work, style: str) -> Markup:
    authors, editors = (
        [*names[:MOST_NAMES], *names[MOST_NAMES:][-1:]] for names in (work.authors, work.editors)
    )
    cited = replace(
        work,
        authors=authors,
        editors=editors,
        title=work.title[:1000],
        container=work.container or work.conference,  # half the styles would drop an event
        conference="",
        abstract="",
        keywords=(),
    )
    return _cited(json.dumps(csl_item(cited)), style)


@lru_cache(maxsize=2048)
def _cited(data: str, name: str) -> Markup:
    """Kept by all that it is made from, so it is never stale and never another viewer's."""
    from .processor import draw

    style = STYLES[name]
    return draw(json.loads(data), style.file, style.locale, numbered=style.numbered)
