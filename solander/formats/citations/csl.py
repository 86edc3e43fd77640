"""CSL-JSON, which reference managers read and citations are drawn from."""

import json
from typing import Any

from .work import Creator, Work


def csl_item(work: Work) -> dict[str, Any]:
    kind = work.kind.name
    item = {
        "id": work.uuid,
        "type": work.kind.csl,
        "title": work.title,
        "author": [_name(one) for one in work.authors],
        "editor": [_name(one) for one in work.editors],
        "issued": work.issued and {"date-parts": [[int(n) for n in work.issued.split("-")]]},
        "genre": work.genre if kind == "thesis" else "",
        "container-title": work.container,
        "event-title": work.conference,
        "collection-title": work.series,
        "number": work.number,
        "volume": work.volume,
        "issue": work.issue,
        "page": work.pages,
        "version": work.version,
        "publisher": work.institution if kind == "thesis" else work.publisher,
        "DOI": work.doi,
        "ISSN": work.issn,
        "ISBN": work.isbn,
        "URL": work.permalink,
        "language": work.language,
        "keyword": ", ".join(work.keywords),
        "abstract": work.abstract,
    }
    return {key: value for key, value in item.items() if value}


def write_csl(work: Work) -> str:
    return json.dumps([csl_item(work)], ensure_ascii=False, indent=2) + "\n"


def _name(creator: Creator) -> dict[str, str]:
    family, given, suffix = creator.parts
    if not given:
        return {"literal": family}
    return {"family": family, "given": given} | ({"suffix": suffix} if suffix else {})
