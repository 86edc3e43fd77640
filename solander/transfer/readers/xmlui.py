"""DSpace's xmlui.xconf."""

import re

from solander.access import Viewer
from solander.errors import Report
from solander.formats.xml import local_name, parse_xml
from solander.formats.xmlui import read_theme_rules
from solander.messages import _
from solander.site import current_site
from solander.site.themes.resolution import themes_of
from solander.site.themes.types import RULES
from solander.site.themes.words import rule_states

from ..sources import Reading, reader

_ROOT = re.compile(rb"<(\w+:)?xmlui[\s>/]")


@reader(9)
def theme_rules(reading: Reading) -> bool:
    source = reading.source
    start = source.head().replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if not (start.startswith(b"<") and _ROOT.search(start)):
        return False
    root = parse_xml(source.data, source.name)
    if local_name(root) != "xmlui":
        return False
    rules, contents = read_theme_rules(root, source.name, reading.report), reading.contents
    contents.counts["theme_rules"] = contents.counts.get("theme_rules", 0) + len(rules)
    if not rules:
        reading.report.warn(source.name, _("It has no theme rule for a handle."))
        return True
    handles = {rule.handle for rule in rules}
    earlier = contents.documents.get(RULES) or current_site().document(RULES) or ()
    contents.documents[RULES] = (*(one for one in earlier if one.handle not in handles), *rules)

    def report_waiting(_viewer: Viewer, report: Report) -> None:
        for rule, _node, _theme, waits in rule_states(themes_of(current_site())):
            if waits and rule in rules:
                report.warn(rules[rule], waits)

    contents.remarks.append(report_waiting)
    return True
