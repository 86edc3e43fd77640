"""Communities and collections as hits. They are few, and so are searched without an index."""

from collections.abc import Collection

from solander.access import Gate
from solander.search import Search, syntax
from solander.search.documents import names_field
from solander.search.schema import stems, words_of
from solander.store.collation import alphabetical
from solander.store.tree import Node

from .places import metadata_of, name_of


def matching_places(gate: Gate, search: Search, kinds: Collection[str]) -> list[Node]:
    nodes = [node for node in gate.site.tree.below(search.scope or None) if node.kind in kinds]
    if search.text:
        wanted = syntax.parse(search.text, gate.site.schema.fields)
        nodes = [node for node in nodes if _matches(wanted, _texts(gate, node))]
    return alphabetical(nodes, name_of)[:: -1 if search.sort == "-dc.title" else 1]


def _texts(gate: Gate, node: Node) -> dict[str, str]:
    texts = {f: " ".join(v.text for v in values) for f, values in metadata_of(gate, node).items()}
    names = {syntax.HANDLE: node.handle, syntax.RESOURCE_TYPE: node.kind}
    return texts | names | dict.fromkeys(syntax.UUIDS, node.uuid)


def _matches(wanted: syntax.Node, texts: dict[str, str]) -> bool:
    if isinstance(wanted, syntax.All):
        return all(_matches(part, texts) for part in wanted.parts)
    if isinstance(wanted, syntax.Either):
        return any(_matches(part, texts) for part in wanted.parts)
    if isinstance(wanted, syntax.Not):
        return not _matches(wanted.part, texts)
    if isinstance(wanted, syntax.Range):
        return False
    if wanted.field:
        fields = [field for field in texts if names_field(syntax.fields_of(wanted.field), field)]
    else:
        fields = [field for field in texts if field != syntax.RESOURCE_TYPE]
    analyse, end = (words_of, "") if wanted.prefix else (stems, " ")
    phrase = " ".join(analyse(wanted.text))
    return not phrase or any(
        f" {phrase}{end}" in f" {' '.join(analyse(texts[f]))} " for f in fields
    )
