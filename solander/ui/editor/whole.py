"""The two forms that exist: for one box, and for the whole item."""

from collections.abc import Iterable

from solander.access.functions import MANAGE_ACCESS, MANAGE_FILES, MOVE, may
from solander.messages import _
from solander.site.layout.types import Field
from solander.store.records import ENTITY_FIELD, OWNER_FIELD, TITLE_FIELD

from ..boxes import Frame
from ..scene import Scene
from .filesets import FileSet
from .form import EditForm, PlacePart


def box_form(frame: Frame) -> EditForm:
    prefix = "edit-" + "".join(c if c.isalnum() else "_" for c in frame.spec.name)
    form = EditForm(frame.scene, prefix, f"{frame.box.url}/edit")
    form.offer("", frame.box.editable_fields())
    return form


def item_form(scene: Scene, action: str, extra: Iterable[str] = ()) -> EditForm:
    """Every field of the item's layout, then its other fields.

    `extra` are more parts, each as the names of its fields: those that the editor has added, or
    filled in before choosing another kind of item.
    """
    item, viewer, layout = scene.item, scene.gate.viewer, scene.item.layout
    form = EditForm(scene, "edit", action)
    form.is_whole = True
    form.offer("", [Field(ENTITY_FIELD), Field(TITLE_FIELD)])
    names = dict.fromkeys(name for tab in layout.tabs.values() for name in tab.boxes)
    boxes = [layout.boxes[name] for name in names]
    grouped = {
        name
        for box in boxes
        for field in box.fields
        if field.kind == "group"
        for name in field.names
    }
    for box in boxes:
        fields = [f for f in box.fields if f.kind == "group" or f.metadata not in grouped]
        form.offer(scene.labels.box(item.entity, box), fields, files=False)
    parts = [
        *(tuple(part.split()) for some in extra for part in some.split("|")),
        *(layout.groups.get(f, (f,)) for f in item.metadata),
    ]
    parts += [(OWNER_FIELD,)] if may(viewer, MANAGE_ACCESS, item) else []
    known = scene.site.schema.fields
    form.offer(
        _("Other fields"),
        [_field(part) for part in parts if part and all(f in known for f in part)],
    )
    form.offer_attachments()
    if not item.revision or may(viewer, MANAGE_FILES, item):
        form.file_sets.append(FileSet(scene.site, "files", _("Files"), None, item.files))
    form.place = PlacePart(scene) if not item.revision or may(viewer, MOVE, item) else None
    return form


def _field(names: tuple[str, ...]) -> Field:
    return Field(names[0], members=tuple(map(Field, names)) if len(names) > 1 else None)
