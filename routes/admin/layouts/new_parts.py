"""A field as it is first added: with the label and the rendering that suit it."""

from flask import request

from solander.errors import invalid
from solander.messages import _
from solander.site import Site
from solander.site.layout.types import Field, FileFilter

from .commands import typed

_BY_WIDGET = {"date": "date", "textarea": "longtext"}


def new_field(site: Site, at: str) -> Field:
    """From the little form named `at`."""
    name, kind = typed("field"), request.form.get("kind")
    if kind == "files":
        return Field(label="Files", rendering="advancedattachment", files=FileFilter())
    if name not in site.schema.fields:
        raise invalid(at, _("Name a field of the metadata registry, such as dc.subject."))
    info = site.schema.fields[name]
    label = info.label or name.rpartition(".")[2].capitalize()
    plain = Field(name, label, "crisref" if info.links else _BY_WIDGET.get(info.widget, ""))
    return Field(name, label, "table", (plain,)) if kind == "group" else plain
