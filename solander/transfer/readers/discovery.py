"""Stored queries, from DSpace's discovery.xml."""

import re

from solander.errors import invalid
from solander.messages import _
from solander.site.documents import Key

from ..sources import Reading, reader

_BEANS = re.compile(rb"<(\w+:)?beans[\s>]")


@reader(20)
def discovery(reading: Reading) -> bool:
    source, contents = reading.source, reading.contents
    # Without byte order marks and the zeros of UTF-16.
    head = source.head().replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if not (head.startswith(b"<") and _BEANS.search(head)):
        return False
    from solander.formats.discovery.reader import read_discovery

    queries = read_discovery(source.data, source.name, reading.report)
    if not queries:
        raise invalid(source.name, _("These Spring beans hold no RELATION.* configuration."))
    contents.documents |= {Key("query", name): query for name, query in queries.items()}
    contents.counts["queries"] = sum(key.kind == "query" for key in contents.documents)
    return True
