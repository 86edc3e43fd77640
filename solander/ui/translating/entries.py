"""Everything that an administrator can put into other words."""

import io
from collections.abc import Iterator
from dataclasses import replace

import msgspec

from solander.site import Site
from solander.site.documents import KINDS, Key
from solander.site.labels import own_labels
from solander.site.layout.types import NESTING, Layout
from solander.site.pages import page_and_place
from solander.site.wording.texts import Text, template_texts, text_for, text_of

from ..extraction import labels_in
from ..labels import field_keys, header_keys
from ..language import added_catalogs

_WITHOUT_LABELS = ("labels", "settings", "restrictions", "mapping", "page", "theme")


class Entries:
    def __init__(self, site: Site) -> None:
        self.texts = dict(template_texts())
        self.labelled: dict[str, str] = {}  # by a layout's key, the label that it would replace
        self._shipped = set(self.texts)
        for text in _of_addons():
            self.texts.setdefault(text.key, text)
        for kind in (kind for kind in KINDS if kind not in _WITHOUT_LABELS):
            for name in site.names(kind):
                self._add_document(site, Key(kind, name))
        for code in site.labelled_languages:
            for key in own_labels(site, code):
                text = text_for(key, self.texts)
                self.texts.setdefault(text.key, text)
        self.texts.pop("", None)

    def _add_document(self, site: Site, key: Key) -> None:
        document, place = site.document(key), (f"{key.kind} {key.name}",)
        if site.is_own(key):  # the template has the shipped ones
            for label in labels_in(msgspec.to_builtins(document)):
                self.texts.setdefault(label, Text(label, places=place))
        if key.kind == "layout":
            for name, label in _layout_keys(page_and_place(key.name)[0], document):
                self.texts.setdefault(name, Text(name, places=place))
                self.labelled[name] = label

    def is_key(self, text: Text) -> bool:
        """A name for a label, and no words of its own."""
        is_name = "." in text.source[1:-1] and " " not in text.source
        return text.key in self.labelled or (is_name and text.key not in self._shipped)


def _layout_keys(entity: str, layout: Layout) -> Iterator[tuple[str, str]]:
    """The most particular key of each part, which changes that part and no other."""
    for kind, parts in (("tab", layout.tabs), ("box", layout.boxes)):
        for part in parts:
            yield header_keys(kind, entity, part.name)[0], part.label.replace(NESTING, " › ")
    for field in (field for box in layout.boxes for field in box.fields):
        for one in (one for one in (field, *(field.members or ())) if one.label):
            yield field_keys(entity, one, member=one is not field)[0], one.label


def _of_addons() -> Iterator[Text]:
    from babel.messages.mofile import read_mo

    for added in added_catalogs.values():
        for message in (one for one in read_mo(io.BytesIO(added.compiled)) if one.id):
            context = message.context or ""
            yield replace(text_of(message), context=_decoded(context))


def _decoded(text: str | bytes) -> str:
    """Babel leaves the contexts of a .mo file as bytes."""
    return text.decode() if isinstance(text, bytes) else text
