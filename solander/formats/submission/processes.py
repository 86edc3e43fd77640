"""item-submission.xml, and the maps from collections to processes and forms."""

import re
from typing import Any

from msgspec.structs import replace

from solander.messages import N_, _
from solander.site.deposit.shelf import MAPPING, handle_key
from solander.site.deposit.types import DepositMapping, Process, StepSpec
from solander.site.documents import Key

from ..workbook import Mention
from ..xml import Element
from .files import XmlFile, attribute, document_name, is_true, text_of, words
from .forms import first_page
from .found import Found

STEP_PACKAGE = "org.dspace.app.rest.submit.step"
# The steps that today's DSpace has: by our type, its class and its <type>.
CURRENT_STEPS = {
    "collection": ("CollectionStep", "collection"),
    "describe": ("DescribeStep", "submission-form"),
    "upload": ("UploadStep", "upload"),
    "access": ("AccessConditionStep", "accessCondition"),
    "creative-commons": ("CCLicenseStep", "cclicense"),
    "licence": ("LicenseStep", "license"),
}
_BY_CLASS = {name: ours for ours, (name, _type) in CURRENT_STEPS.items()} | {
    "SelectCollectionStep": "collection",
    "InitialQuestionsStep": "questions",
    "UploadWithEmbargoStep": "upload",
    "AccessStep": "access",
    "VerifyStep": "verify",
    "ReviewStep": "verify",
    "CompleteStep": "complete",
}
_BY_TYPE = {theirs: ours for ours, (_name, theirs) in CURRENT_STEPS.items()}
_HEADINGS = {
    "questions": N_("Questions"),
    "describe": N_("Describe"),
    "upload": N_("Upload"),
    "access": N_("Access"),
    "creative-commons": N_("Reuse"),
    "verify": N_("Verify"),
    "licence": N_("Licence"),
}
# Today's DSpace has one class for uploads, so an exported step's id says that it asks for access.
WITH_EMBARGO = "with-embargo"
_MESSAGE_KEY = re.compile(r"[\w-]+(\.[\w-]+)+")


def heading_for(step_type: str, given: str) -> str:
    """DSpace's message keys are not ours, and every page needs a heading."""
    if given and not _MESSAGE_KEY.fullmatch(given):
        return given
    topic = given.partition(".describe.")[2]
    if topic == "steptwo":
        return N_("More details")
    if topic and not topic.startswith("step"):
        return re.sub(r"[_.-]", " ", topic).capitalize()
    return _HEADINGS.get(step_type, "")


def read_processes(file: XmlFile, found: Found) -> None:
    defined: dict[str, str] = {}
    for element in file.root.findall("step-definitions/*"):
        name = document_name(element.get("id"))
        spec = _step(element, file, found)
        defined[name] = name if spec else ""
        if spec:
            found.add("step", name, spec, file.at(element))
    for element in file.root.iter("submission-process"):
        names = (_step_name(step, defined, file, found) for step in element.findall("step"))
        name = document_name(element.get("name"))
        if steps := tuple(dict.fromkeys(filter(None, names))):
            found.add("process", name, Process(steps=steps), file.at(element))
        else:
            message = _("The process “%(name)s” has no steps.", name=name)
            found.report.tolerate(file.at(element), message, _("It is left out."))


def _class_of(element: Element) -> str:
    return text_of(element, "processing-class") or text_of(element, "class-name")


def _step_name(element: Element, defined: dict[str, str], file: XmlFile, found: Found) -> str:
    """Of a step of a process, which up to DSpace 6 may be defined in place."""
    name = document_name(element.get("id"))
    if name in defined:
        return defined[name]
    if not _class_of(element):
        message = _("There is no step “%(name)s”.", name=name)
        found.report.tolerate(file.at(element), message, _("It is left out."))
        return ""
    spec = _step(element, file, found)
    if spec is None:
        return ""
    return found.add_numbered("step", name or document_name(spec.type.rpartition(".")[2]), spec)


def _step(element: Element, file: XmlFile, found: Found) -> StepSpec | None:
    java_class, given_type = _class_of(element), text_of(element, "type")
    short = java_class.rpartition(".")[2]
    if short == "SkipInitialQuestionsStep":  # it stands for having no such step
        return None
    step_type = _BY_CLASS.get(short, "")
    if not step_type:
        alike = (ours for name, ours in _BY_CLASS.items() if short.endswith(name))
        step_type = _BY_TYPE.get(given_type, "") if given_type else next(alike, "")
        found.report.tolerate(
            file.at(element),
            _("The step class “%(name)s” is unknown.", name=java_class),
            _("It is kept, and runs as the step “%(name)s”.", name=step_type)
            if step_type
            else _("It is kept, and passed over until an add-on has a step of that name."),
        )
    heading = text_of(element, "heading")
    kept = {
        "heading": heading if _MESSAGE_KEY.fullmatch(heading) else "",
        "mandatory": words(element.get("mandatory")),
        **({} if short in _BY_CLASS else {"class": java_class, "type": given_type}),
    }
    spec = StepSpec(
        step_type or java_class or given_type or "unknown",
        heading_for(step_type, heading),
        imported={name: text for name, text in kept.items() if text},
        **_limits(element),
    )
    if step_type == "upload" and (
        short.endswith("UploadWithEmbargoStep") or WITH_EMBARGO in element.get("id", "")
    ):
        return replace(spec, options={"access": True})
    if step_type == "describe" and element.tag == "step-definition":
        return _with_form(spec, document_name(element.get("id")), file.at(element), found)
    return spec


def _limits(element: Element) -> dict[str, Any]:
    """A step cannot be read-only here, so it is left out where DSpace locks it."""
    if not is_true(text_of(element, "workflow-editable") or "true"):
        return {"scope": "deposit"}
    given = text_of(element, "scope").lower()
    if not given:
        return {}
    inside, outside = ("deposit", "review") if given.startswith("submi") else ("review", "deposit")
    if not attribute(element, "scope", "visibility"):
        return {"scope": inside}
    if attribute(element, "scope", "visibilityOutside"):
        return {"scope": inside, "condition": "false"}
    return {"scope": outside}


def _with_form(spec: StepSpec, name: str, where: str, found: Found) -> StepSpec | None:
    read = found.documents
    if Key("form", name) not in read and Key("form", first_page(name)) in read:
        return None  # that form's step shows this page too
    if found.get("form", name):
        return replace(spec, options={"form": name})
    message = _("There is no form “%(name)s”.", name=name)
    found.report.tolerate(where, message, _("The step is left out."))
    return None


def read_map(file: XmlFile, kind: str, found: Found) -> None:
    """`kind` is "form" or "process", which is also the part of the mapping that it sets."""
    for element in file.root.iter("name-map"):
        where = file.at(element)
        name = document_name(element.get("form-name" if kind == "form" else "submission-name"))
        community = words(element.get("community-handle"))
        handle = words(element.get("collection-handle")) or community
        entity = words(element.get("collection-entity-type"))
        if found.get(kind, name) is None or not (handle or entity):
            message = _("This mapping needs a place, and “%(name)s” must exist.", name=name)
            found.report.tolerate(where, message, _("It is left out."))
            continue
        key = Key("mapping", MAPPING) if handle in ("", "default") else handle_key(handle)
        mapping = found.documents.get(key) or DepositMapping()
        if not handle:
            found.mentions.append(Mention("entity", entity, where))
            parts: dict[str, Any] = {
                "processes_by_entity": mapping.processes_by_entity | {entity: name}
            }
        else:
            if getattr(mapping, kind) not in ("", name):
                message = _("“%(name)s” is defined twice.", name=handle)
                found.report.tolerate(where, message, _("The later one is used."))
            parts = {kind: name} | ({"imported": {"community": handle}} if community else {})
        found.documents[key] = replace(mapping, **parts)


def merged_mapping(old: DepositMapping, new: DepositMapping) -> DepositMapping:
    """What XML has no word for stays, the stages of review above all."""
    return replace(
        old,
        process=new.process or old.process,
        form=new.form or old.form,
        forms_by_type={} if new.form else old.forms_by_type,
        processes_by_entity=old.processes_by_entity | new.processes_by_entity,
        imported=new.imported,
    )
