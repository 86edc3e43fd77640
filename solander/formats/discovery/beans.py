"""As much of Spring's bean files as DSpace's configuration uses."""

import re
from collections.abc import Iterator

from solander.messages import _

from ..xml import Element, local_name

DEEPEST = 20  # parents, aliases or lists within one another; more is taken for a circle


class NotUnderstood(Exception):
    """Its text says why."""


class Beans:
    def __init__(self, root: Element) -> None:
        self.root = root
        self._aliases = {one.get("alias"): one.get("name", "") for one in root.iter("{*}alias")}
        self._named = {
            name: one
            for one in root.iter("{*}bean", "{*}list", "{*}set")
            for name in re.findall(r"[^\s,;]+", f"{one.get('id', '')} {one.get('name', '')}")
        }

    def named(self, name: str) -> Element:
        for _step in range(DEEPEST):
            if name in self._named:
                return self._named[name]
            name = self._aliases.get(name, name)
        raise NotUnderstood(_("The file has no bean “%(name)s”.", name=name))

    def entries(self) -> Iterator[tuple[str, Element]]:
        """Those of all maps, by key."""
        for entry in self.root.iter("{*}entry"):
            yield (entry.get("key") or entry.findtext("{*}key/{*}value") or "").strip(), entry

    def held(self, holder: Element, depth: int = 0) -> list[str | Element]:
        """The texts and beans in a property, an entry or a list, with references followed."""
        _guard(depth)
        tag = local_name(holder)
        if tag == "bean":
            return [holder]
        if tag == "value" or "value" in holder.attrib:
            return [(holder.get("value") or holder.text or "").strip()]
        if name := next(filter(None, map(holder.get, ("ref", "value-ref", "bean", "local"))), ""):
            return self.held(self.named(name), depth + 1)
        if tag not in ("property", "entry", "list", "set", "array", "null"):
            raise NotUnderstood(_("The element <%(name)s> cannot be read.", name=tag))
        children = (one for one in holder if local_name(one) not in ("key", "description"))
        return [each for child in children for each in self.held(child, depth + 1)]

    def values(self, bean: Element, name: str, depth: int = 0) -> list[str | Element]:
        """Those of one property, which may be inherited."""
        _guard(depth)
        own = next((one for one in bean.iterfind("{*}property") if one.get("name") == name), None)
        values = self._short(bean, name) if own is None else self.held(own)
        merges = own is not None and any(child.get("merge") == "true" for child in own)
        if (parent := bean.get("parent")) and (merges or (own is None and not values)):
            return self.values(self.named(parent), name, depth + 1) + values
        return values

    def _short(self, bean: Element, name: str) -> list[str | Element]:
        """A property that is written as an attribute: p:name or p:name-ref."""
        prefix = "{http://www.springframework.org/schema/p}"
        if reference := bean.get(f"{prefix}{name}-ref"):
            return self.held(self.named(reference))
        return [text] if (text := bean.get(prefix + name)) else []

    def texts(self, bean: Element, name: str) -> list[str]:
        values = self.values(bean, name)
        if not all(isinstance(value, str) for value in values):
            raise NotUnderstood(_("“%(name)s” holds something other than text.", name=name))
        return [value for value in values if isinstance(value, str) and value]

    def text(self, bean: Element, name: str) -> str:
        return next(iter(self.texts(bean, name)), "")

    def beans(self, bean: Element, *path: str) -> list[Element]:
        """Those of a property, or of a property of those."""
        found = [value for value in self.values(bean, path[0]) if not isinstance(value, str)]
        return [each for one in found for each in self.beans(one, *path[1:])] if path[1:] else found


def _guard(depth: int) -> None:
    if depth > DEEPEST:
        raise NotUnderstood(_("Beans refer to one another in a circle."))
