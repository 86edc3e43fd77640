"""Writes item-submission.xml. There a process names its forms, so each pairing is one process."""

from lxml import etree
from msgspec.structs import replace

from solander.site.deposit.shelf import MAPPING, Shelf, name_and_place
from solander.site.deposit.types import DepositMapping, StepSpec
from solander.site.documents import Key

from ..xml import Element
from .arrangement import Arrangement, is_for_some
from .processes import CURRENT_STEPS, STEP_PACKAGE, WITH_EMBARGO, heading_for
from .write_forms import add, add_if, in_language


def has_class(spec: StepSpec) -> bool:
    return spec.type in CURRENT_STEPS or "class" in spec.imported


def _id(name: str, spec: StepSpec) -> str:
    if spec.type != "upload":
        return name
    if not spec.options.get("access"):
        return name.replace(WITH_EMBARGO, "plain")
    return name if WITH_EMBARGO in name else f"{name}-{WITH_EMBARGO}"


class ProcessWriter:
    def __init__(self, arranged: Arrangement) -> None:
        self.arranged, self.site = arranged, arranged.site
        self.steps: dict[str, StepSpec] = {}
        self.processes: dict[str, list[str]] = {}
        self.maps: list[dict[str, str]] = []

    def add_step(self, shelf: Shelf, name: str, form: str) -> list[str]:
        spec = self.arranged.get(shelf, "step", name)
        if spec is None or not has_class(spec):
            return []
        if is_for_some(spec.condition):
            spec = replace(spec, scope="review")
        if spec.type == "describe":  # its id is the name of its form
            names = self.arranged.add_form(shelf, str(spec.options.get("form") or form))
        else:
            names = [
                self.arranged.name("form", _id(name, spec), spec)
            ]  # so no form may have that id
        self.steps |= {one: spec for one in names if one not in self.steps}
        return names

    def add_process(self, shelf: Shelf, name: str, form: str) -> str:
        process = self.arranged.get(shelf, "process", name)
        if process is None:
            return ""
        steps = [one for step in process.steps for one in self.add_step(shelf, step, form)]
        name = self.arranged.name("process", name, steps)
        self.processes[name] = steps
        return name

    def add_map(self, shelf: Shelf, process: str, form: str, **place: str) -> None:
        if name := self.add_process(shelf, process, form):
            self.maps.append({**place, "submission_name": name})

    def add_site_maps(self) -> None:
        shelf = Shelf(self.site)
        mapping, form = self.arranged.get(shelf, "mapping", MAPPING), shelf.form_name()
        self.add_map(shelf, mapping.process, form, collection_handle="default")
        for entity, process in mapping.processes_by_entity.items():
            self.add_map(shelf, process, form, collection_entity_type=entity)

    def add_place_maps(self, keys: list[Key]) -> None:
        """For each place with a document of its own, and each handle that no place has yet."""
        places = {name_and_place(key)[1] for key in keys}
        by_handle = {
            key.name.removeprefix("handle-").replace("-", "/", 1): self.site.document(key)
            for key in keys
            if key.kind == "mapping" and key.name.startswith("handle-")
        }
        for node in self.site.tree.nodes.values():
            if by_handle.pop(node.handle, None) or node.uuid in places:
                shelf = Shelf(self.site, node.uuid)
                part = "collection_handle" if node.is_collection else "community_handle"
                self.add_map(shelf, shelf.process_name(), shelf.form_name(), **{part: node.handle})
        for handle, mapping in by_handle.items():
            self._add_waiting_map(handle, mapping)

    def _add_waiting_map(self, handle: str, mapping: DepositMapping) -> None:
        shelf = Shelf(self.site)
        part = "community_handle" if "community" in mapping.imported else "collection_handle"
        process, form = mapping.process or shelf.process_name(), mapping.form or shelf.form_name()
        self.add_map(shelf, process, form, **{part: handle})

    def xml(self) -> Element:
        self._begin_with_collection()
        root = etree.Element("item-submission")
        maps, steps = add(root, "submission-map"), add(root, "step-definitions")
        processes = add(root, "submission-definitions")
        for attributes in self.maps:
            add(maps, "name-map", **attributes)
        for name, spec in self.steps.items():
            _definition(steps, name, spec)
        for name, ids in self.processes.items():
            process = add(processes, "submission-process", name=name)
            for step in ids:
                add(process, "step", id=step)
        return root

    def _begin_with_collection(self) -> None:
        """Ours need not name that step. DSpace's do, but for those that only edit items."""
        choosing = [name for name, spec in self.steps.items() if spec.type == "collection"]
        mapped = {one["submission_name"] for one in self.maps}
        for name, ids in self.processes.items():
            if (name in mapped or not ids) and not set(ids) & set(choosing):
                first = choosing[0] if choosing else self.arranged.name("form", "collection", None)
                self.steps.setdefault(first, StepSpec("collection"))
                self.processes[name] = [first, *ids]


def _definition(parent: Element, name: str, spec: StepSpec) -> None:
    kept, heading = spec.imported, in_language(spec.heading)
    java_class, their_type = CURRENT_STEPS.get(spec.type, ("", name))
    element = add(
        parent,
        "step-definition",
        id=name,
        mandatory="".join(filter(str.isalnum, kept.get("mandatory", ""))),
    )
    unchanged = heading_for(spec.type, kept.get("heading", "")) == heading
    add_if(element, "heading", kept.get("heading", heading) if unchanged else heading)
    add(element, "processing-class", kept.get("class") or f"{STEP_PACKAGE}.{java_class}")
    add(element, "type", kept.get("type") or their_type)
    never = spec.condition == "false"
    if never or spec.scope != "both":
        scope = "workflow" if spec.scope == "review" else "submission"
        add(
            element,
            "scope",
            scope,
            visibility="hidden" if never else "",
            visibilityOutside="hidden",
        )
