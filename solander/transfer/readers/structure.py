"""Communities and collections, and metadata registries, from DSpace's XML."""

from uuid import uuid4

from solander.errors import invalid
from solander.formats import registries, structure
from solander.formats.incoming import IncomingPlace
from solander.formats.workbook import Mention
from solander.formats.xml import Element, load_xml, root_name
from solander.messages import _
from solander.site import current_site
from solander.site.deposit.shelf import MAPPING, own_key
from solander.site.deposit.types import DepositMapping
from solander.site.documents import SCHEMA
from solander.site.fields import FieldInfo, Schema
from solander.store.records import ENTITY_FIELD, TITLE_FIELD
from solander.store.tree import COLLECTION, Node, Tree

from ..sources import Contents, Reading, reader


def _root(reading: Reading) -> Element:
    return load_xml(reading.source.open, reading.source.name, reading.choices.encoding)


@reader(8)
def community_structure(reading: Reading) -> bool:
    source = reading.source
    if root_name(source.head()) not in structure.ROOTS:
        return False
    places = structure.read_structure(_root(reading), source.name, reading.report)
    if not places and not reading.report.errors:
        raise invalid(source.name, _("It holds no community."))
    for place in places:
        is_typed = place.kind == COLLECTION and ENTITY_FIELD in place.metadata
        if is_typed and not _namesakes(place, current_site().tree):
            _take_deposits(place, reading.contents)
    reading.contents.places += places
    return True


def _namesakes(place: IncomingPlace, tree: Tree) -> list[Node]:
    """The site's places that it could be."""
    if key := place.uuid or place.handle:
        return [node for node in tree.nodes.values() if key in (node.uuid, node.handle)]
    parent, name = place.parent, place.metadata[TITLE_FIELD][0].text.casefold()
    above = (
        [n.uuid for n in _namesakes(parent, tree)] if isinstance(parent, IncomingPlace) else [""]
    )
    nodes = (node for uuid in above for node in tree.children(uuid or None))
    return [n for n in nodes if n.kind == place.kind and name in map(str.casefold, n.names)]


def _take_deposits(place: IncomingPlace, contents: Contents) -> None:
    """Of its entity type, and by its process if the site has that."""
    entity = place.metadata[ENTITY_FIELD][0].text
    wanted = (value.text for value in place.metadata.get(structure.PROCESS_FIELD, ()))
    process = next((name for name in wanted if name in current_site().names("process")), "")
    place.uuid = place.uuid or str(uuid4())
    contents.needed.append(Mention("entity", entity, place.where))
    mapping = DepositMapping(process=process, entity=entity)
    contents.documents[own_key("mapping", MAPPING, place.uuid)] = mapping


@reader(8)
def registry(reading: Reading) -> bool:
    """Its fields are added to the site's, which keep their labels and links."""
    source, contents = reading.source, reading.contents
    kind = root_name(source.head())
    if kind == registries.FORMATS_ROOT:
        message = _("A file's format is told by its content and name, so no registry is needed.")
        reading.report.warn(source.name, f"{message} {_('It is left out.')}")
    elif kind == registries.ROOT:
        names = registries.read_registry(_root(reading), source.name, reading.report)
        schema: Schema = contents.documents.get(SCHEMA) or current_site().schema
        if new := {name: FieldInfo() for name in names if name not in schema.fields}:
            contents.documents[SCHEMA] = Schema(schema.entities, schema.fields | new)
        contents.counts["metadata_fields"] = contents.counts.get("metadata_fields", 0) + len(names)
    return kind in (registries.ROOT, registries.FORMATS_ROOT)


@reader(90)
def other_xml(reading: Reading) -> bool:
    """Or it would be taken for a table."""
    name = root_name(reading.source.head())
    if name == "dublin_core":
        message = _("This is part of a Simple Archive Format package. Import its folder or zip.")
        raise invalid(reading.source.name, message)
    if name:
        message = _("Not recognised: XML that begins with “%(name)s” is not read.", name=name)
        raise invalid(reading.source.name, message)
    return False
