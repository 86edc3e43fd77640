"""The words for tabs, boxes and fields: the first key that has a translation, else the label."""

import re

from solander.messages import _
from solander.site import Site
from solander.site.documents import Key
from solander.site.layout.types import NESTING, BoxSpec, Field, Tab
from solander.store.records import Value

from .language import SOURCE_LANGUAGE, Language

# A label that is itself a key, and has no translation, would mean nothing to a reader.
_KEY = re.compile(r"layout\.(tab|box|field)\.\S+")


class Labels:
    def __init__(self, site: Site, language: Language) -> None:
        self._site = site
        self._own: dict[str, str] = {}
        for code in (SOURCE_LANGUAGE, language.interface):
            self._own |= site.document(Key("labels", code)) or {}
        self._fields: dict[tuple[object, ...], str] = {}

    def text(self, label: str, *keys: str) -> str:
        for key in (*keys, label):
            if key and (found := self._own.get(key) or _(key)) != key:
                return found
        return label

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
        text = self.text(
            label, f"layout.{kind}.header.{entity}.{name}", f"layout.{kind}.header.{name}"
        )
        return (
            name.replace("_", " ").capitalize()
            if _KEY.fullmatch(text) and NESTING not in name
            else text
        )

    def field(self, entity: str, field: Field, *, member: bool = False) -> str:
        if not field.label:
            return ""
        key = (entity, field.metadata, field.files, field.label, member)
        if key not in self._fields:
            keys = (f"layout.field.label.{name}" for name in _field_keys(entity, field, member))
            text = self.text(field.label, *keys, f"layout.field.header.{field.label}")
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
