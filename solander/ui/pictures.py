"""The pictures of an item: those that an image viewer shows, and the one that stands for it."""

from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup

from solander.access import VisibleItem
from solander.store.derivatives import Derived
from solander.store.records import File

from . import urls
from .scene import IN_BROWSERS as IN_BROWSERS
from .scene import Scene
from .templates import render


@dataclass(frozen=True, slots=True)
class Picture:
    file: File
    url: str
    thumbnail: str  # empty until one has been made

    @property
    def is_original(self) -> bool:
        """Else it is the preview of a file that browsers cannot show."""
        return self.file.media_type in IN_BROWSERS

    @property
    def label(self) -> str:
        return self.file.first("iiif.label") or self.file.first("dc.description") or self.file.name


@dataclass(frozen=True, slots=True)
class Cover:
    """The picture that stands for an item."""

    file: File
    small: str  # this and the next are URLs
    large: str


def cover_of(scene: Scene) -> Cover | None:
    """An image comes before the first page of a document."""
    files = sorted(scene.item.originals, key=lambda one: not one.media_type.startswith("image/"))
    for file in files:
        if small := scene.picture(file, "thumbnail"):
            return Cover(file, small, scene.picture(file, "preview") or small)
    return None


def is_on(item: VisibleItem, field: str) -> bool:
    """Does a field that switches something on say yes?"""
    return field in item.metadata and item.first(field).strip().lower() in ("true", "yes")


def viewer_pictures(scene: Scene) -> list[Picture]:
    """None unless the item has the viewer switched on."""
    item, pictures = scene.item, []
    for file in item.originals if is_on(item, "dspace.iiif.enabled") else ():
        if file.media_type in (*IN_BROWSERS, "image/tiff"):
            made = scene.derived.get(file.sha256, Derived())
            thumbnail = urls.picture(item.uuid, file, "thumbnail") if made.thumbnail else ""
            if file.media_type in IN_BROWSERS:
                pictures.append(Picture(file, urls.file(item.uuid, file), thumbnail))
            elif made.preview:
                pictures.append(Picture(file, urls.picture(item.uuid, file, "preview"), thumbnail))
    return pictures


def draw_pictures(scene: Scene, pictures: Sequence[Picture], most: int) -> Markup:
    """Thumbnails that lead to the viewer, which has a page of its own."""
    page = urls.item(scene.item.uuid)
    return render("components/boxes/pictures.html", page=page, pictures=pictures, most=most)
