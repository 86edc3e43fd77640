"""Labels, from DSpace's files or a .po file. They are added to those that the site has."""

import re
from dataclasses import replace
from pathlib import PurePosixPath

from solander.errors import invalid
from solander.formats.labels import dspace
from solander.messages import _
from solander.site import current_site
from solander.site.documents import Key
from solander.site.labels import own_labels
from solander.site.wording.locales import plurals_of
from solander.site.wording.texts import Text, Words, template_texts

from ..sources import Reading, reader

_PO = re.compile(rb'(\xef\xbb\xbf)?(\s*#[^\n]*\n)*\s*msgid ""\s+msgstr "')
_WIDE = (b"\xff\xfe", b"\xfe\xff")


@reader(12)
def labels(reading: Reading) -> bool:
    """Only its name tells the language of a DSpace file, so that is what they are known by."""
    source, report = reading.source, reading.report
    name = PurePosixPath(source.name).name.lower()
    if name.endswith(".json5"):
        code = dspace.language_of(source.name)
        words = _fitting(reading, code, dspace.read_json5(reading.text, source.name, report))
    elif name.startswith("messages") and name.endswith(".properties"):
        code = dspace.language_of(source.name)
        read = dspace.read_properties(_java_text(reading), source.name, report)
        words = _fitting(reading, code, read)
    elif name.endswith(".po") or _PO.match(source.head()[:20_000]):
        from solander.formats.labels.po import read_po

        code, words = read_po(source.data, source.name, template_texts(), report)
    else:
        return False
    if not words and not report.errors:
        raise invalid(source.name, _("It holds no labels."))
    _add(reading, code, words)
    return True


def _fitting(reading: Reading, code: str, words: Words) -> dict[str, str]:
    """One label that looks as if it had a wrong placeholder must not refuse thousands."""
    kept = {}
    for key, text in words.items():
        if fault := Text(key).fault([text], plurals_of(code)):
            reading.report.tolerate(f"{reading.source.name}, {key}", fault, _("It is left out."))
        else:
            kept[key] = text
    return kept


def _java_text(reading: Reading) -> str:
    """Java reads UTF-8, and Latin-1 where that fails. Windows adds some letters to Latin-1."""
    data = reading.source.data
    if reading.choices.encoding or data.startswith(_WIDE) or b"\0" in data[:16]:
        return reading.text
    if re.search(r"[^\x00-\x7f\ufffd]", data.decode("utf-8", "replace")) or data.isascii():
        return reading.text
    return replace(reading, choices=replace(reading.choices, encoding="cp1252")).text


def _add(reading: Reading, code: str, words: Words) -> None:
    contents, key = reading.contents, Key("labels", code)
    earlier = contents.documents.get(key) or own_labels(current_site(), code)
    contents.documents[key] = {**earlier, **words}
    contents.counts["labels"] = contents.counts.get("labels", 0) + len(words)
