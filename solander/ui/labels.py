"""The words for tabs, boxes and fields: the first key that has a translation, else the label."""

import re

from solander.messages import _
from solander.site import Site
from solander.site.layout.types import NESTING, BoxSpec, Field, Tab
from solander.store.records import Value

from .language import Language, catalog_for

# A label that is itself a key, and has no translation, would mean nothing to a reader.
_KEY = re.compile(r"layout\.(tab|box|field)\.\S+")


class Labels:
    def __init__(self, site: Site, language: Language) -> None:
        self._site = site
        self._words = catalog_for(site, language.interface).words
        self._fields: dict[tuple[object, ...], str] = {}
        self._headers: dict[tuple[str, ...], str] = {}
        self.asked: dict[tuple[str, tuple[str, ...]], str] = {}  # what had keys, and the answer

    def text(self, label: str, *keys: str) -> str:
        if not keys:
            return self._words.get(label, label)
        if (label, keys) not in self.asked:
            found = (self._words[key] for key in (*keys, label) if self._words.get(key, key) != key)
            self.asked[label, keys] = next(found, label)
        return self.asked[label, keys]

    def tab(self, entity: str, tab: Tab) -> tuple[str, str]:
        """The menu that holds it, if it is nested, and its own label."""
        text = self._header("tab", entity, tab.name, tab.label)
        menu, nested, name = tab.name.partition(NESTING)
        if not nested:
            return "", text or tab.name
        above, _colons, own = text.rpartition(NESTING)
        return self._header("tab", entity, menu, above) or menu, self._header(
            "tab", entity, name, own
        ) or name

    def box(self, entity: str, box: BoxSpec) -> str:
        return self._header("box", entity, box.name, box.label)

    def _header(self, kind: str, entity: str, name: str, label: str) -> str:
        key = (kind, entity, name, label)
        if key not in self._headers:
            text = self.text(label, *header_keys(kind, entity, name))
            is_key = _KEY.fullmatch(text) and NESTING not in name
            self._headers[key] = name.replace("_", " ").capitalize() if is_key else text
        return self._headers[key]

    def field(self, entity: str, field: Field, *, member: bool = False) -> str:
        if not field.label:
            return ""
        key = (entity, field.metadata, field.files, field.label, member)
        if key not in self._fields:
            text = self.text(field.label, *field_keys(entity, field, member=member))
            plain = self.field_name(field.metadata) or _("Files")
            self._fields[key] = plain if _KEY.fullmatch(text) else text
        return self._fields[key]

    def field_name(self, name: str) -> str:
        """For a field where no layout gives it a label."""
        return self.text(self._site.schema.field(name).label) or name

    def entity(self, name: str, *, plural: bool = False) -> str:
        info = self._site.schema.entity(name)
        return self.text(info.plural if plural else info.label) or name

    def choice(self, list_name: str, value: Value) -> str:
        """A missing list, or a value that is not on it, shows the stored text."""
        value_list = self._site.value_list(list_name)
        label = value_list and value_list.label(list_name, value)
        return self.text(label) if label else value.text


def header_keys(kind: str, entity: str, name: str) -> tuple[str, str]:
    """Of a tab or a box, the most particular first."""
    return f"layout.{kind}.header.{entity}.{name}", f"layout.{kind}.header.{name}"


def field_keys(entity: str, field: Field, *, member: bool = False) -> list[str]:
    keys = (f"layout.field.label.{name}" for name in _field_keys(entity, field, member))
    return [*keys, f"layout.field.header.{field.label}"]


def _field_keys(entity: str, field: Field, member: bool) -> list[str]:
    if field.files:
        return [f"{entity}.BITSTREAM[{field.files.value}]", f"{entity}.BITSTREAM", field.label]
    name = field.metadata
    nested = [f"{entity}.NESTED[{name}]"] if member else []
    return [*nested, f"{entity}.[{name}]", f"{entity}.{name}", f"[{name}]", field.label]


def labels_for(site: Site, language: Language) -> Labels:
    key = (Labels, language.interface)
    if key not in site.memo:
        site.memo[key] = Labels(site, language)
    labels: Labels = site.memo[key]
    return labels
