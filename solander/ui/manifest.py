"""An item's pictures as a manifest of the IIIF Presentation API 3.0."""

import re
import struct
from collections.abc import Iterable
from typing import Any, BinaryIO

from solander.search.documents import without_markup
from solander.store.records import TITLE_FIELD, Value

from . import urls
from .language import html_tag
from .markup import tag
from .pictures import Picture, viewer_pictures
from .scene import Scene

CONTEXT = "http://iiif.io/api/presentation/3/context.json"
DESCRIBED_BY = (
    "dc.contributor.author",
    "dc.creator",
    "dc.date.issued",
    "dc.publisher",
    "dc.rights",
)
# The specification allows only these as `rights`, and spells them with http.
_RIGHTS = re.compile(r"https?(://(creativecommons\.org|rightsstatements\.org)/\S+)")
_ORIENTATION, _SIDEWAYS = 0x0112, (5, 6, 7, 8)

Json = dict[str, Any]


def manifest(scene: Scene, origin: str) -> Json | None:
    """None if there is no picture that can be read: a manifest needs a canvas."""
    item, page = scene.item, origin + urls.item(scene.item.uuid)
    canvases = [
        one for picture in viewer_pictures(scene) if (one := _canvas(scene, picture, origin))
    ]
    if not canvases:
        return None
    label = _by_language(item.values(TITLE_FIELD)) or {"none": [scene.title]}
    abstracts = item.values("dc.description.abstract")
    rights = _RIGHTS.fullmatch(item.first("dc.rights.uri"))
    properties = {
        "@context": CONTEXT,
        "id": f"{page}/manifest.json",
        "type": "Manifest",
        "label": label,
        "summary": _by_language(
            Value(_as_text(without_markup(value.text)), value.language) for value in abstracts
        ),
        "metadata": [_entry(scene, field) for field in DESCRIBED_BY if item.values(field)],
        "rights": rights and f"http{rights[1]}",
        "homepage": [{"id": page, "type": "Text", "label": label, "format": "text/html"}],
        "items": canvases,
    }
    return {name: value for name, value in properties.items() if value}


def canvas_id(scene: Scene, picture: Picture, origin: str) -> str:
    return f"{origin}{urls.item(scene.item.uuid)}/canvas/{picture.file.number}"


def _canvas(scene: Scene, picture: Picture, origin: str) -> Json | None:
    gate, number = scene.gate, picture.file.number
    file, stream = (
        gate.open_file(scene.item, number)
        if picture.is_original
        else gate.open_picture(scene.item, number, "preview")
    )
    with stream:
        size = _pixel_size(stream, file.media_type)
    if size is None:
        return None
    name = canvas_id(scene, picture, origin)
    painting = {
        "id": f"{name}/painting",
        "type": "Annotation",
        "motivation": "painting",
        "body": {"id": origin + picture.url, "type": "Image", "format": file.media_type, **size},
        "target": name,
    }
    thumbnail = {"id": origin + picture.thumbnail, "type": "Image", "format": "image/jpeg"}
    return {
        "id": name,
        "type": "Canvas",
        "label": {"none": [picture.label]},
        **size,
        **({"thumbnail": [thumbnail]} if picture.thumbnail else {}),
        "items": [{"id": f"{name}/page", "type": "AnnotationPage", "items": [painting]}],
    }


def _pixel_size(stream: BinaryIO, media_type: str) -> dict[str, int] | None:
    """As a browser shows it. No pixel is decoded, so Pillow's limit on their number is skipped."""
    from PIL import Image

    Image.init()
    reader = Image.OPEN[media_type.removeprefix("image/").upper()][0]
    try:
        image = reader(stream, "")
    except (OSError, SyntaxError, ValueError, EOFError, Image.DecompressionBombError):
        return None
    exif = Image.Exif()
    try:
        exif.load(image.info.get("exif", b""))
        turned = exif.get(_ORIENTATION) in _SIDEWAYS
    except (SyntaxError, ValueError, struct.error):
        turned = False
    width, height = image.size[::-1] if turned else image.size
    return {"width": width, "height": height}


def _entry(scene: Scene, field: str) -> Json:
    values = (Value(_as_text(value.text), value.language) for value in scene.item.values(field))
    return {"label": {"none": [scene.labels.field_name(field)]}, "value": _by_language(values)}


def _as_text(text: str) -> str:
    """Viewers read summaries and metadata as HTML."""
    return str(tag("span", text)) if "<" in text else text


def _by_language(values: Iterable[Value]) -> dict[str, list[str]]:
    texts: dict[str, list[str]] = {}
    for value in values:
        language = html_tag(value.language) if value.language else None
        texts.setdefault(language or "none", []).append(value.text)
    return texts
