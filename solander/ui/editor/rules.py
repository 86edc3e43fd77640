"""What the deposit forms of an item's collection and type say about editing it."""

from collections.abc import Callable, Mapping, Sequence

from msgspec.structs import replace

from solander.content.validation import clean_text
from solander.site.components import renderings
from solander.site.conditions import Facts, holds, reads_field
from solander.site.deposit.offers import Offer, Situation
from solander.site.deposit.shelf import Shelf
from solander.site.deposit.types import Form, Input
from solander.site.layout.types import Field
from solander.store.records import ENTITY_FIELD, OWNER_FIELD, authorities

from ..scene import Scene
from .choices import translated
from .widgets import PLAIN, Widget, widget_of, widgets

TYPE_FIELD = "dc.type"


class ItemRules:
    def __init__(self, scene: Scene) -> None:
        self.scene, self.item = scene, scene.item
        self.shelf = Shelf(scene.site, self.item.collection)
        self._typed: Mapping[str, list[str]] = {}
        self._survey()
        self._required_before = self._required()

    def _survey(self) -> None:
        self.forms = self._forms()
        situation = Situation(self.shelf, self._texts, self._holds)
        self._offers = [one for form in self.forms for one in situation.offers(form)]

    def follow(self, typed: Mapping[str, list[str]]) -> bool:
        """Lets what was typed decide conditions and the type. True if other inputs now apply."""
        before, self._typed = self._offers, typed
        self._survey()
        return self._offers != before

    def _required(self) -> list[str]:
        offers = (one for one in self._offers if one.spec.required and one.is_editable)
        return [one.fields[0] for one in offers if one.fields]

    def newly_required(self) -> list[str]:
        """The fields that are required only because of what was typed."""
        return [field for field in self._required() if field not in self._required_before]

    def _forms(self) -> list[Form]:
        """A collection's forms describe its own kind of item, not a person who is kept there."""
        shelf, process = self.shelf, self.shelf.process()
        if process is None or self.item.entity != shelf.entity:
            return []
        steps = [s for s in map(shelf.step, process.steps) if s and s.type == "describe"]
        mapped = shelf.form_name(next(iter(self._texts(TYPE_FIELD)), ""))
        names = (str(s.options.get("form") or mapped) for s in steps if self._holds(s.condition))
        return list(filter(None, map(shelf.form, dict.fromkeys(names))))

    def _texts(self, field: str) -> list[str]:
        return self._typed[field] if field in self._typed else self._stored(field)

    def _stored(self, field: str) -> list[str]:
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

    def _parts(self, field: str) -> list[Offer]:
        return [part for offer in self._offers for part in offer.parts if field in part.fields]

    def _inputs(self, field: str) -> list[Offer]:
        found = {part.name: part for part in self._parts(field) if part.is_editable}
        return [part for part in found.values() if part.spec.widget != "file"]

    def sole(self, field: str, widget: str) -> Offer | None:
        """The field's one input, if it has this widget. Only a hidden one may be in a group."""
        found = {part.name: part for part in self._parts(field) if part.state == "open"}
        offer = next(iter(found.values())) if len(found) == 1 and field != ENTITY_FIELD else None
        if offer is None or offer.spec.widget != widget:
            return None
        return offer if offer.block or widget == "hidden" else None

    def with_widget(self, widget: str) -> list[Offer]:
        """The inputs that apply, outside groups."""
        offers = (one for one in self._offers if one.state == "open" and one.spec.widget == widget)
        return list({one.name: one for one in offers}.values())

    def is_off(self, field: str) -> bool:
        """Do the forms ask for it, but only of other types or under other conditions?"""
        return {part.state for part in self._parts(field)} == {"off"}

    def repeats(self, field: str) -> bool:
        """One that no input or several write to does. A member does if its group does."""
        found = {o.name: o for o in self._offers if field in o.fields and o.is_editable}
        return len(found) != 1 or all(one.spec.repeatable for one in found.values())

    def steers(self, field: str) -> bool:
        """Does it decide which inputs apply?"""
        specs = [part.spec for offer in self._offers for part in (offer, *offer.members)]
        tops = (top for form in self.forms for page in form.pages for top in page.blocks)
        conditions = [one.condition for top in tops for one in top.walk()]
        conditions += [spec.condition for spec in specs]
        return (
            (field == TYPE_FIELD and bool(self.forms and self.shelf.mapped("forms_by_type")))
            or any(spec.types and spec.type_field == field for spec in specs)
            or any(reads_field(condition, field) for condition in conditions if condition)
        )

    def spec_for(self, offer: Offer, fields: Sequence[str]) -> Input:
        """A qualifier that is required is satisfied by any of its fields, also by one elsewhere."""
        elsewhere = [field for field in offer.fields if field not in fields]
        if any(self._texts(field) or field in self.item.withheld for field in elsewhere):
            return replace(offer.spec, required=False)
        return offer.spec

    def _widget_of(self, offer: Offer, field: str, label: str, *, single: bool) -> Widget:
        spec = self.spec_for(offer, [field])
        if spec.widget == "qualifier":  # with one field, there is nothing to choose
            spec = replace(spec, widget="code", choices="")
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
        changed = [f for f in sent if sent[f] != self._stored(f) or not self.item.revision]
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
