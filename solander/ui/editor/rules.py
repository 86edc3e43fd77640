"""What the deposit forms of an item's collection and type say about editing it."""

from collections.abc import Callable, Mapping

from msgspec.structs import replace

from solander.content.validation import clean_text
from solander.site.components import renderings
from solander.site.conditions import Facts, holds, reads_field
from solander.site.deposit.offers import Offer, Situation
from solander.site.deposit.shelf import Shelf
from solander.site.deposit.types import Form
from solander.site.layout.types import Field
from solander.store.records import ENTITY_FIELD, OWNER_FIELD, authorities

from ..scene import Scene
from .choices import translated
from .widgets import PLAIN, Widget, widget_of, widgets


class ItemRules:
    def __init__(self, scene: Scene) -> None:
        self.scene, self.item = scene, scene.item
        self.shelf = Shelf(scene.site, self.item.collection)
        self.forms = self._forms()
        situation = Situation(self.shelf, self._texts, self._holds)
        self._offers = [one for form in self.forms for one in situation.offers(form)]

    def _forms(self) -> list[Form]:
        """A collection's forms describe its own kind of item, not a person who is kept there."""
        shelf, process = self.shelf, self.shelf.process()
        if process is None or self.item.entity != shelf.entity:
            return []
        steps = [s for s in map(shelf.step, process.steps) if s and s.type == "describe"]
        mapped = shelf.form_name(self.item.first("dc.type"))
        names = (str(s.options.get("form") or mapped) for s in steps if self._holds(s.condition))
        return list(filter(None, map(shelf.form, dict.fromkeys(names))))

    def _texts(self, field: str) -> list[str]:
        return [clean_text(value.text) for value in self.item.values(field)]

    def _holds(self, condition: str, texts: Callable[[str], list[str]] | None = None) -> bool:
        viewer, site = self.scene.gate.viewer, self.scene.site
        names = {
            "signed_in": viewer.signed_in,
            "admin": viewer.admin,
            "owner": viewer.uuid in authorities(self.item.metadata, OWNER_FIELD),
            "groups": sorted(viewer.groups),
            "entity": self.item.entity,
            "has_files": bool(self.item.originals),
            "today": site.today,
        }
        return not condition or holds(condition, Facts(names, texts or self._texts, site.setting))

    def _inputs(self, field: str) -> list[Offer]:
        parts = (part for offer in self._offers for part in offer.parts)
        found = {p.name: p for p in parts if field in p.fields and p.is_editable}
        return [part for part in found.values() if part.spec.widget != "file"]

    def _widget_of(self, offer: Offer, field: str, label: str, *, single: bool) -> Widget:
        spec = offer.spec
        if spec.widget == "qualifier":  # its list and its requirement are of all its fields
            spec = replace(spec, widget="code", choices="", required=False)
        return widget_of(self.scene, spec, field, label=label, single=single)

    def widget(self, field: Field, label: str, *, single: bool) -> Widget:
        """By the field's one input. Else a field that links links, and its rendering knows best."""
        name, scene = field.metadata, self.scene
        inputs = self._inputs(name) if name != ENTITY_FIELD else []
        if len(inputs) == 1:
            return self._widget_of(inputs[0], name, label, single=single)
        info = scene.site.schema.field(name)
        rendering = renderings.get(field.rendering.partition(".")[0])
        wishes = ("link" if info.links else "", rendering.widget if rendering else "", info.widget)
        wish = (
            "entity" if name == ENTITY_FIELD else next((w for w in wishes if w in widgets), "text")
        )
        cls = widgets[wish]
        cls = (
            widgets[cls.single]
            if cls.single and (single or wish == "file" or not cls.picker)
            else cls
        )
        spec = next((one.spec for one in inputs if one.spec.required), PLAIN)
        needed = replace(PLAIN, required=spec.required, warning=spec.warning)
        return cls(scene, name, label or scene.labels.field_name(name), field.subtype, needed)

    def rivals(self, field: str) -> list[Widget]:
        """The widgets of a field that has several inputs: an item does not say whose a value is."""
        inputs = self._inputs(field)
        return [self._widget_of(one, field, "", single=True) for one in inputs if len(inputs) > 1]

    def head(self, first: Widget, is_group: bool) -> Widget:
        """A member is required of each entry. Only its group can require that there is one."""
        for offer in self._offers:
            if offer.members and offer.is_editable and first.field in offer.fields:
                leads = first.field == offer.fields[0]
                spec = offer.spec if leads else PLAIN
                head = widget_of(self.scene, spec, first.field)
                head.hint = head.hint if is_group or head.hint else first.hint
                return head
        return first

    def broken(self, sent: Mapping[str, list[str]]) -> list[tuple[str, str]]:
        """The field and the message of each record rule that a change of these fields breaks."""
        changed = [f for f in sent if sent[f] != self._texts(f) or not self.item.revision]
        found = []
        for rule in (rule for form in self.forms for rule in form.rules):
            touched = [field for field in changed if reads_field(rule.condition, field)]
            blind = any(reads_field(rule.condition, field) for field in self.item.withheld)
            if (
                blind
                or not touched
                or self._holds(rule.condition, lambda f: sent.get(f, self._texts(f)))
            ):
                continue
            spec = self.shelf.input(rule.input)
            field = spec.metadata if spec and spec.metadata in sent else touched[-1]
            found.append(
                (field, translated(self.scene.labels, self.scene.language.code, rule.message))
            )
        return found
