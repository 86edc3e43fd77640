"""One exhibit for each rendering, box type, widget and metric type."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain, zip_longest
from typing import Any

from markupsafe import Markup
from werkzeug.datastructures import MultiDict

from solander.content.edits import Typed
from solander.messages import N_, _
from solander.registry import Option, Registry
from solander.site.components import Rendering, box_types, renderings
from solander.site.deposit.types import Input
from solander.site.layout.types import BoxSpec, Field, FileFilter
from solander.store.records import GAP, Value

from .. import urls
from ..boxes import Frame
from ..editor.rows import Rows
from ..editor.widgets import widgets
from ..fields import draw_field
from ..metrics import draw_card, example_card, metric_types
from ..page import Link
from ..scene import Scene
from ..templates import render
from .properties import custom_properties
from .specimens import MEASURES, ROWS, Specimens

log = logging.getLogger(__name__)
_FIELD = "gallery.example"


@dataclass(frozen=True)
class Drawing:
    html: Markup
    source: Link | None = None  # the real item or place that it is drawn for


@dataclass(frozen=True)
class Exhibit:
    name: str
    addon: str
    options: Sequence[Option]
    subtypes: Sequence[str]
    drawing: Drawing | None  # None if nothing here gives it anything to show
    properties: Sequence[str] = ()
    failure: str = ""


@dataclass(frozen=True)
class Section:
    key: str
    label: str
    registry: Registry[Any]
    draw: Callable[[Specimens, str], Drawing | None]

    def exhibits(self, specimens: Specimens) -> list[Exhibit]:
        return [self._exhibit(specimens, name) for name in sorted(self.registry, key=str.lower)]

    def _exhibit(self, specimens: Specimens, name: str) -> Exhibit:
        entry, addon = self.registry[name], self.registry.owner(name)
        options, subtypes = getattr(entry, "options", ()), getattr(entry, "subtypes", ())
        try:
            drawing = self.draw(specimens, name)
            properties = custom_properties(drawing.html) if drawing else ()
        except Exception as error:
            log.exception("The example of %s failed", name)
            cause = f"{type(error).__name__}: {error}"
            return Exhibit(name, addon, options, subtypes, None, failure=cause)
        return Exhibit(name, addon, options, subtypes, drawing, properties)


def _source(scene: Scene) -> Link:
    place = urls.node(scene.node) if scene.node else "/"
    return Link(scene.title, place if scene.is_place else urls.item(scene.item.uuid))


def _rendering(specimens: Specimens, name: str) -> Drawing | None:
    how, spec = renderings[name], BoxSpec("example")
    full = f"{name}.{how.example_subtype}" if how.example_subtype else name
    if how.kinds[0] == "files":
        return _files(specimens, spec, Field(rendering=full, files=FileFilter()), str(how.example))
    columns = {
        f"{_FIELD}.{number}": tuple(map(specimens.linked, values))
        for number, values in enumerate(_columns(how), 1)
    }
    members = tuple(
        Field(field, _("Member %(number)d", number=number))
        for number, field in enumerate(columns, 1)
    )
    field = Field(f"{_FIELD}.1", name, full, members if how.kinds[0] == "group" else None)
    html = draw_field(specimens.invented(columns), spec, field)
    return Drawing(html) if html.strip() else None


def _columns(how: Rendering) -> list[list[Value]]:
    example = how.example or _("Example")
    entries = example if isinstance(example, tuple) else (example,)
    rows = [entry if isinstance(entry, tuple) else (entry,) for entry in entries]
    return [
        [Value(cell) if isinstance(cell, str) else cell for cell in column]
        for column in zip_longest(*rows, fillvalue=GAP)
    ]


def _files(specimens: Specimens, spec: BoxSpec, field: Field, media_type: str) -> Drawing | None:
    for scene in specimens.real():
        fits = any(file.media_type.startswith(media_type) for file in scene.item.originals)
        if fits and (html := draw_field(scene, spec, field)).strip():
            return Drawing(html, _source(scene))
    return None


def draw_box(
    specimens: Specimens, name: str, params: MultiDict[str, str] | None = None
) -> Drawing | None:
    kind, params = box_types[name], params or MultiDict()
    options = dict(kind.example)
    spec = BoxSpec(name, name, kind.label, options=options, metrics=tuple(MEASURES), rows=ROWS)
    invented = [specimens.invented()] if "item" in kind.pages else []
    for scene in chain(invented, specimens.real(kind.pages)):
        # Asked outside its frame, which would hide the cause of a failure.
        if kind.cls(scene, spec, params).has_content():
            html = Frame(scene, spec, params).draw()
            return Drawing(html, None if scene in invented else _source(scene))
    return None


def _widget(specimens: Specimens, name: str) -> Drawing:
    cls, scene = widgets[name], specimens.invented()
    how = next((one for one in renderings.values() if one.widget == name), renderings["text"])
    own = getattr(cls, "example", "")
    typed = Typed(own) if own else Typed.of(_columns(how)[0][0]) if how.widget else Typed()
    listed = getattr(cls, "example_list", how.example_subtype)
    spec = Input("dc.identifier", name, choices=listed)
    label, field = _(vars(cls)["label"]), "dc.contributor.author"
    inputs = [cls(scene, field, label, listed, spec, key=name)]
    cells = {name: typed}
    if members := getattr(cls, "example_members", None):
        inputs = [
            widgets["text"](scene, field, _(one), key=f"{name}{n}") for n, one in enumerate(members)
        ]
        cells = {one.key: Typed(text) for one, text in zip(inputs, members.values(), strict=True)}
    rows = Rows("example", label, inputs, [cells])
    return Drawing(render("admin/gallery_widget.html", set=rows))


def _metric(specimens: Specimens, name: str) -> Drawing:
    return Drawing(draw_card(example_card(specimens.invented(), name)))


SECTIONS = (
    Section("renderings", N_("Renderings"), renderings, _rendering),
    Section("boxes", N_("Box types"), box_types, draw_box),
    Section("widgets", N_("Widgets"), widgets, _widget),
    Section("metrics", N_("Metric types"), metric_types, _metric),
)
