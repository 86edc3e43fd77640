"""Identifiers and the names of sets, as DSpace forms them."""

import re
from urllib.parse import urlsplit

from solander.site import Site
from solander.site.harvesting import EMAIL, HDL_SETS, HOST
from solander.store.tree import Node


class Names:
    def __init__(self, site: Site) -> None:
        self._site = site
        own = re.sub(r"[^A-Za-z0-9.-]", "", urlsplit(site.setting("site.url")).hostname or "")
        self.host: str = site.setting(HOST) or own or "localhost"
        self.prefix = f"oai:{self.host}:"
        domain = own if "." in own.strip(".") else "localhost.localdomain"
        self.email: str = site.setting(EMAIL) or f"postmaster@{domain}"
        nodes = site.tree.nodes.values()
        self.sets = {spec: node for node in nodes for spec in self._specs(node)}
        self._answered = {_spec("hdl", node): node for node in nodes} | self.sets
        self._written: dict[tuple[str, ...], str] = {}

    def _specs(self, node: Node) -> list[str]:
        kinds = ["col" if node.is_collection else "com"]
        kinds += ["hdl"] if self._site.setting(HDL_SETS) else []
        return [_spec(kind, node) for kind in kinds]

    def handle(self, identifier: str) -> str:
        """Empty if it is not one of this site."""
        return identifier.removeprefix(self.prefix) if identifier.startswith(self.prefix) else ""

    def collections(self, spec: str) -> list[str]:
        node = self._answered.get(spec)
        return [one.uuid for one in self._site.tree.collections(node.uuid)] if node else []

    def set_specs(self, collections: tuple[str, ...]) -> str:
        """As a header has them. A set's name holds nothing that XML would need escaped."""
        if collections not in self._written:
            nodes = (node for uuid in collections for node in self._site.tree.path(uuid))
            specs = dict.fromkeys(spec for node in nodes for spec in self._specs(node))
            self._written[collections] = "".join(f"<setSpec>{spec}</setSpec>" for spec in specs)
        return self._written[collections]


def names_of(site: Site) -> Names:
    if Names not in site.memo:
        site.memo[Names] = Names(site)
    names: Names = site.memo[Names]
    return names


def _spec(kind: str, node: Node) -> str:
    return f"{kind}_{re.sub(r'[^A-Za-z0-9.-]', '_', node.handle)}"
