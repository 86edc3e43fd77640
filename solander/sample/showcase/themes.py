"""Three communities with a look of their own: a gallery, an archive and a school."""

from solander.access.system import SYSTEM
from solander.content.configuration import publish
from solander.content.items import create_item
from solander.content.tree import create_node
from solander.site.deposit.types import Text
from solander.site.themes.types import Theme, theme_key
from solander.store.records import ENTITY_FIELD, TITLE_FIELD, File, Record, Value
from solander.store.tree import COLLECTION, COMMUNITY, INTRODUCTION_FIELD, SUMMARY_FIELD

from .. import artwork
from ..catalogue import uuid_of
from ..parts import Given, metadata, stored_file, university

_GALLERY = {"": "University Gallery", "es": "Galería de la Universidad", "ar": "معرض الجامعة"}
_ARCHIVE = {"": "The Cádiz Archive", "es": "Archivo de Cádiz", "ar": "أرشيف قادس"}
THEMES = {
    "gallery": Theme(extends="gallery", title=_GALLERY),
    "archive": Theme(
        extends="manuscript",
        title=_ARCHIVE,
        header=(
            '<p lang="es">Papeles de una casa de comercio, 1760-1800</p>'
            '<p lang="en">Papers of a merchant house, 1760-1800</p>'
        ),
        second_language="es",
        pictures="leading",
    ),
    "engineering": Theme(
        extends="blueprint",
        title={"": "Wrenhaven Engineering", "es": "Ingeniería en Wrenhaven"},
        footer="School of Engineering and Computing, Dry Dock Road, Wrenhaven",
    ),
}


def add() -> None:
    _add_archive()
    _add_gallery()
    publish(SYSTEM, {theme_key(uuid_of(f"in/{key}")): one for key, one in THEMES.items()})


def _add_gallery() -> None:
    summary = {
        "": "Prints of the estuary and its boats, by artists who never lived.",
        "es": "Estampas del estuario y sus barcos, de artistas que nunca existieron.",
    }
    _place("gallery", {TITLE_FIELD: _GALLERY, SUMMARY_FIELD: summary})
    _place("prints", {TITLE_FIELD: {"": "Coastal Prints", "es": "Estampas costeras"}}, "gallery")
    for number, (title, artist, palette, *size, about) in enumerate(
        university("holdings")["prints"]
    ):
        fields: dict[str, Given] = {
            "dc.title": title,
            "dc.type": "Screenprint",
            "dc.contributor.author": artist,
            "dc.date.issued": str(2020 + number // 2),
            "dc.description.abstract": about,
        }
        pictures = [artwork.coast(title, palette, (size[0], size[1]))] if palette else []
        files = [stored_file("print.jpg", one, "figure", "An invented print") for one in pictures]
        _item("prints", number, fields, files)


def _add_archive() -> None:
    summary = {
        "": "Invented letters and ledgers of the salt trade, in Spanish and English.",
        "es": "Cartas y libros inventados del comercio de la sal, en español y en inglés.",
    }
    introduction = _facing(
        "Durante cuarenta años, la casa de Arteaga envió sal de Cádiz a Wrenhaven.",
        "For forty years the house of Arteaga shipped salt from Cádiz to Wrenhaven.",
    )
    name = {"": "Spanish Manuscripts", "es": "Manuscritos españoles"}
    _place("archive", {TITLE_FIELD: _ARCHIVE, SUMMARY_FIELD: summary})
    _place("manuscripts", {TITLE_FIELD: name, INTRODUCTION_FIELD: introduction}, "archive")
    for number, (title, english, *about, writer) in enumerate(
        university("holdings")["manuscripts"]
    ):
        fields: dict[str, Given] = {
            "dc.title": Value(title, "es"),
            "dc.title.alternative": Value(english, "en"),
            "dc.type": "Manuscript",
            "dc.contributor.author": writer,
            "dc.date.issued": "2021",
            "dc.description.abstract": _facing(*about),
            "dc.language.iso": "es",
        }
        file = stored_file("folio-1r.jpg", artwork.leaf(title), "figure", "An invented leaf")
        _item("manuscripts", number, fields, [file])


def _facing(spanish: str, english: str) -> str:
    return f'<p lang="es">{spanish}</p> <p lang="en">{english}</p>'


def _place(key: str, texts: dict[str, Text], parent: str = "") -> None:
    kind, above = (COLLECTION, uuid_of(f"in/{parent}")) if parent else (COMMUNITY, None)
    create_node(SYSTEM, kind, above, texts, uuid=uuid_of(f"in/{key}"), language="en")


def _item(collection: str, number: int, fields: dict[str, Given], files: list[File]) -> None:
    entity = "Product" if collection == "prints" else "Publication"
    described = metadata({ENTITY_FIELD: entity, **fields})
    record = Record(described, uuid_of(f"in/{collection}"), (), tuple(files))
    create_item(SYSTEM, record, uuid=uuid_of(f"{collection}-{number}"))
