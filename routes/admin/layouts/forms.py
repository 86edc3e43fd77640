"""The settings of a tab, a box and a field."""

from collections.abc import Iterable, Sequence
from typing import Any, Self, TypeVar

import regex
from flask import request
from flask_wtf import FlaskForm
from msgspec.structs import asdict, replace
from wtforms import BooleanField, SelectField, SelectMultipleField, StringField, ValidationError

from solander.content.people import group_names
from solander.messages import N_, _
from solander.registry import Option
from solander.site import Site
from solander.site.components import ANY_SUBTYPE, box_types, renderings
from solander.site.conditions import problem_with
from solander.site.layout import changes
from solander.site.layout.differences import box_title, tab_title
from solander.site.layout.types import NESTING, BoxSpec, Field, FieldKind, FileFilter, Security, Tab
from solander.ui.metrics import metric_types

from ...forms import required, tidy
from ...options import option_values, with_options
from .desk import LayoutDesk

Secured = TypeVar("Secured", Tab, BoxSpec)

LEVELS = {
    "public": N_("Everyone"),
    "admin": N_("Administrators"),
    "owner": N_("The owner only"),
    "owner-admin": N_("The owner and administrators"),
    "policy": N_("Chosen people only"),
    "policy-admin": N_("Chosen people and administrators"),
}


def text(label: str, description: str = "", *validators: Any) -> Any:
    return StringField(label, validators, filters=[tidy], description=description)


def readable(_form: FlaskForm, field: Any) -> None:
    if field.data and (problem := problem_with(field.data)):
        raise ValidationError(problem)


def _shortname(_form: FlaskForm, field: Any) -> None:
    if not changes.is_shortname(field.data) or NESTING in field.data:
        raise ValidationError(_("Give a name, without a slash or a comma."))


def kept(choices: dict[str, str], *current: str) -> list[tuple[str, str]]:
    """What is chosen now stays on offer, even if nothing answers to it."""
    return list((choices | {name: name for name in current if name not in choices}).items())


class PartForm(FlaskForm):  # type: ignore[misc]
    label = text(N_("Label"))
    condition = text(
        N_("Condition"),
        N_('Shown only when this holds, such as: value("dc.type") == "Book"'),
        readable,
    )

    @classmethod
    def _made(cls, desk: LayoutDesk, options: Sequence[Option], stored: dict[str, Any]) -> Self:
        """The grid's buttons post to the same URL, and must not empty this form."""
        kind, values = with_options(cls, options, stored.get("options", {}), desk.site)
        form: Self = kind(data=stored | values, **desk.form_source)
        return form

    def _taken(self, names: Iterable[str]) -> dict[str, Any]:
        return {name: self[name].data for name in names}


class SecuredForm(PartForm):
    name = text(
        N_("Short name"), N_("It stands in addresses: changing it breaks links to it."), _shortname
    )
    level = SelectField(N_("Who may see it"))
    groups = SelectMultipleField(N_("Members of these groups"))
    fields = SelectMultipleField(N_("People whom the item names in these fields"))
    alternative = SelectField(N_("In its place, others see"))

    def _offer(self, site: Site, part: Tab | BoxSpec, others: dict[str, str]) -> None:
        linking = {name: name for name, info in sorted(site.schema.fields.items()) if info.links}
        self.level.choices = [(level, _(label)) for level, label in LEVELS.items()]
        self.groups.choices = kept(
            {name: name for name in sorted(group_names())}, *part.security.groups
        )
        self.fields.choices = kept(linking, *part.security.fields)
        self.alternative.choices = kept({"": _("Nothing")} | others, part.alternative)

    def _secured(self, part: Secured) -> Secured:
        def ordered(old: tuple[str, ...], chosen: list[str] | None) -> tuple[str, ...]:
            return old if set(old) == set(chosen or ()) else tuple(chosen or ())

        old = part.security
        security = Security(
            self.level.data,
            ordered(old.groups, self.groups.data),
            ordered(old.fields, self.fields.data),
        )
        if security.level == "policy" and not (security.groups or security.fields):
            self.level.errors = [_("Choose a group or a field, or nobody will see it.")]
        return replace(part, security=security, **self._taken(("alternative", "condition")))

    def _check_free(self, name: str, others: Iterable[Tab | BoxSpec]) -> None:
        if name.lower() in {other.name.lower() for other in others}:
            self.name.errors = [_("This name is taken.")]


class TabForm(SecuredForm):
    menu = text(N_("In the menu"), N_("Tabs with the same text here are nested under it."))
    leading = BooleanField(N_("Always in view, above the other tabs"))

    @classmethod
    def of(cls, desk: LayoutDesk, tab: Tab) -> Self:
        own = {name: getattr(tab, name).rpartition(NESTING)[2] for name in ("name", "label")}
        form = cls._made(
            desk, (), asdict(tab) | asdict(tab.security) | own | {"menu": changes.menu_of(tab)}
        )
        others = changes.tabs_of(desk.layout, tab.subtype)
        form._offer(
            desk.site, tab, {other.name: tab_title(other) for other in others if other is not tab}
        )
        return form

    def applied(self, desk: LayoutDesk, tab: Tab) -> Tab:
        new = changes.nested(desk.layout, tab, self.menu.data, self.name.data, self.label.data)
        self._check_free(
            new.name,
            (other for other in changes.tabs_of(desk.layout, tab.subtype) if other is not tab),
        )
        return replace(self._secured(new), leading=self.leading.data)


class BoxForm(SecuredForm):
    type = SelectField(N_("Type"))
    container = BooleanField(N_("In a panel with its label as the title"))
    collapsed = BooleanField(N_("The panel starts closed"))
    minor = BooleanField(
        N_("Minor"), description=N_("A tab with nothing but minor boxes is left out.")
    )
    style = text(N_("Style"), N_("CSS classes, such as border or mt-4."))
    metrics = text(N_("Metrics"))

    @classmethod
    def of(cls, desk: LayoutDesk, box: BoxSpec) -> Self:
        options = box_types[box.type].options if box.type in box_types else ()
        form = cls._made(
            desk,
            options,
            asdict(box) | asdict(box.security) | {"metrics": ", ".join(box.metrics)},
        )
        form._offer(
            desk.site,
            box,
            {other.name: box_title(other) for other in desk.layout.boxes if other is not box},
        )
        form.type.choices = kept(desk.box_types, box.type)
        form.metrics.hint = _(
            "In order, with commas between. Known: %(names)s.", names=", ".join(metric_types)
        )
        return form

    def applied(self, desk: LayoutDesk, box: BoxSpec) -> BoxSpec:
        self._check_free(self.name.data, (other for other in desk.layout.boxes if other is not box))
        plain = self._taken(("name", "label", "type", "container", "collapsed", "minor", "style"))
        listed = self.metrics.data.split(",") if "metrics" in request.form else box.metrics
        options = option_values(self, box.options) if self.type.data == box.type else {}
        metrics = tuple(name.strip() for name in listed if name.strip())
        return replace(self._secured(box), metrics=metrics, options=options, **plain)


class FieldForm(PartForm):
    metadata = text(N_("Metadata field"))
    bundle = text(N_("Bundle"))
    value = text(
        N_("Has the value"),
        N_("Exact, or (a regular expression). With ! before it, the files that do not."),
    )
    rendering = SelectField(N_("Rendering"))
    label_as_heading = BooleanField(N_("The label stands above the values"))
    values_inline = BooleanField(N_("The values stand on one line"))
    label_style = text(N_("Style of the label"), N_("CSS classes, such as font-weight-bold col-3."))
    value_style = text(N_("Style of the values"), N_("Also lead, eyebrow or prose."))

    @classmethod
    def of(cls, desk: LayoutDesk, field: Field) -> Self:
        known = renderings.get(field.rendering.partition(".")[0])
        files = (
            {
                "metadata": field.files.field,
                "bundle": field.files.bundle,
                "value": field.files.value,
            }
            if field.files
            else {}
        )
        form = cls._made(desk, known.options if known else (), asdict(field) | files)
        form.rendering.choices = kept(_renderings(desk.site, field.kind), field.rendering)
        if field.files:
            form.metadata.label.text = N_("Only files whose field")
            form.bundle.validators = [required]
        return form

    def applied(self, desk: LayoutDesk, field: Field) -> Field:
        name = self.metadata.data
        if (name or not field.files) and name not in desk.site.schema.fields:
            self.metadata.errors = [_("Name a field of the metadata registry, such as dc.subject.")]
        files = FileFilter(self.bundle.data, name, self.value.data) if field.files else None
        try:
            regex.compile((files and files.pattern) or "")
        except regex.error as error:
            self.value.errors = [_("This is not a regular expression: %(cause)s.", cause=error)]
        same = self.rendering.data.partition(".")[0] == field.rendering.partition(".")[0]
        plain = self._taken(
            (
                "label",
                "condition",
                "rendering",
                "label_as_heading",
                "values_inline",
                "label_style",
                "value_style",
            )
        )
        options = option_values(self, field.options) if same else {}
        return replace(field, metadata="" if files else name, files=files, options=options, **plain)


def _renderings(site: Site, kind: FieldKind) -> dict[str, str]:
    names = []
    for name, rendering in sorted(renderings.items()):
        if kind in rendering.kinds:
            lists = site.names("list") if rendering.widget == "select" else ()
            subtypes = lists if rendering.subtypes == ANY_SUBTYPE else rendering.subtypes
            names += [
                *([] if rendering.needs_subtype else [name]),
                *(f"{name}.{one}" for one in subtypes),
            ]
    return ({"": _("Plain text")} if kind == "metadata" else {}) | {
        name: name for name in names if name != "text"
    }
