"""Creates and reports the fields, entity types and groups that an import needs."""

from collections.abc import Iterable

from solander.access import Viewer
from solander.content.configuration import publish
from solander.content.people import add_group, group_names
from solander.errors import Report
from solander.formats.incoming import Incoming
from solander.formats.workbook import Mention
from solander.messages import _
from solander.site import current_site
from solander.site.documents import SCHEMA
from solander.site.fields import (
    ACCOUNT,
    ANY_ITEM,
    GROUP,
    EntityInfo,
    FieldInfo,
    Schema,
    is_entity_name,
)
from solander.site.layout.rules import EVERYONE
from solander.store.records import ENTITY_FIELD


class Names:
    """Each unknown name is reported once, where it first stands."""

    def __init__(self, viewer: Viewer, report: Report) -> None:
        self.viewer, self.report, self.site = viewer, report, current_site()
        self.fields = dict(self.site.schema.fields)
        self.entities = dict(self.site.schema.entities)
        self.groups = group_names() | {EVERYONE}

    def note_mentions(self, mentions: Iterable[Mention]) -> None:
        # Policies and links first: how a field is used tells what its authorities name.
        order = {"policy field": 0, "link field": 1}
        for mention in sorted(mentions, key=lambda mention: order.get(mention.kind, 2)):
            name, where = mention.name, mention.where
            match mention.kind:
                case "policy field":
                    self._policy_field(name, where)
                case "link field":
                    self._field(name, where, (ANY_ITEM,))
                case "field":
                    self._field(name, where)
                case "entity":
                    self._entity(name, where)
                case "group":
                    self._group(name, where)
                case "list" if self.site.value_list(name) is None:
                    message = _("There is no value list “%(name)s”.", name=name)
                    self.report.tolerate(where, message, _("Stored values are shown."))

    def note_records(self, records: Iterable[Incoming]) -> None:
        for record in records:
            for name, values in record.metadata.items():
                if values and name not in self.fields:
                    self._field(name, f"{record.where}, {name}")
            for file in record.files or ():
                for name in (name for name, values in file.metadata.items() if values):
                    self._field(name, f"{record.where}, {file.name}")
            for value in record.metadata.get(ENTITY_FIELD, [])[:1]:
                self._entity(value.text, f"{record.where}, {ENTITY_FIELD}")

    def note_groups(self, record: Incoming) -> None:
        policies = (policy for file in record.files or () for policy in file.policies or ())
        for name in (*record.readers, *(name for policy in policies for name in policy.groups)):
            self._group(name, record.where)

    def register(self) -> None:
        if (schema := Schema(self.entities, self.fields)) != self.site.schema:
            publish(self.viewer, {SCHEMA: schema})

    def _field(self, name: str, where: str, links: tuple[str, ...] = ()) -> None:
        if name not in self.fields:
            self.fields[name] = FieldInfo(links=links)
            message = _("%(field)s is not in the metadata registry.", field=name)
            self.report.tolerate(where, message, _("It is added."))

    def _policy_field(self, name: str, where: str) -> None:
        by_qualifier = {"group": (GROUP,), "eperson": (ACCOUNT,)}
        self._field(name, where, by_qualifier.get(name.rpartition(".")[2], ()))
        if not self.fields[name].links:
            message = _(
                "%(field)s links to no account, group or item, so this policy admits nobody.",
                field=name,
            )
            self.report.warn(where, message)

    def _entity(self, name: str, where: str) -> None:
        if name not in self.entities and is_entity_name(name):
            self.entities[name] = EntityInfo()
            self.report.tolerate(
                where, _("There is no entity type “%(name)s”.", name=name), _("It is added.")
            )

    def _group(self, name: str, where: str) -> None:
        if name not in self.groups:
            self.groups.add(name)
            self._add_group(name)
            self.report.tolerate(
                where, _("There is no group “%(name)s”.", name=name), _("It is added, empty.")
            )

    def _add_group(self, name: str) -> None:
        add_group(self.viewer, name)
