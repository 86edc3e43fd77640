"""A site's forms, lists and processes as the files of today's DSpace."""

from typing import Any

from msgspec.structs import replace

from solander.errors import Report, SolanderError
from solander.messages import _
from solander.site import Site
from solander.site.deposit.shelf import DEPOSIT_KINDS, Shelf, name_and_place
from solander.site.documents import Documents, Key, shipped

from .arrangement import Arrangement
from .extras import EXTRAS, differing, extras_for, write_extras
from .files import XmlFile, is_language
from .forms import addressed
from .found import Found
from .reader import read_submission
from .write_forms import forms_xml, serialised, vocabulary_xml
from .write_processes import ProcessWriter, has_class

# XML says these in another way, or they only say where a document came from.
_NO_LOSS = {"process": ("steps",), "mapping": ("process", "form", "processes_by_entity")}


def write_submission(site: Site, report: Report) -> dict[str, bytes]:
    """By path. The site's own documents and all that they use; without any, the shipped ones."""
    arranged, processes = _arrange(site)
    if not (arranged.forms and processes.maps):
        raise SolanderError(_("DSpace's XML needs a form with a field, and a mapped process."))
    files = {"item-submission.xml": serialised(processes.xml(), "item-submission.dtd")}
    files |= _form_files(arranged) | _vocabulary_files(arranged)
    # Reading it back tells exactly what it does not carry.
    parsed = {name: XmlFile.parse(name, data) for name, data in files.items()}
    fields = [
        at
        for form in parsed["submission-forms.xml"].root.iter("form")
        for at, _f in addressed(form)
    ]
    inputs = [placed.name for rows in arranged.forms.values() for row in rows for placed in row]
    names, found = dict(zip(fields, inputs, strict=True)), Found(Report(), shipped)
    read_submission(list(parsed.values()), found, names)
    _report_losses(arranged.used, found.documents, report)
    return files | {EXTRAS: write_extras(extras_for(arranged.used, found.documents, names))}


def _arrange(site: Site) -> tuple[Arrangement, ProcessWriter]:
    every = [Key(kind, name) for kind in DEPOSIT_KINDS for name in site.names(kind)]
    keys = list(filter(site.is_own, every))
    if not any(key.kind == "form" for key in keys):
        keys = [key for key in every if site.is_own(key) or key.kind in ("form", "process")]
    keys.sort(key=lambda key: bool(name_and_place(key)[1]))  # shared ones keep their names
    arranged = Arrangement(site)
    processes = ProcessWriter(arranged)
    for kind in ("form", "process", "step", "list"):
        for key in (key for key in keys if key.kind == kind):
            _add(key, arranged, processes)
        if kind == "form":
            processes.add_site_maps()
    processes.add_place_maps(keys)
    arranged.used |= {key: site.document(key) for key in keys}
    return arranged, processes


def _add(key: Key, arranged: Arrangement, processes: ProcessWriter) -> None:
    name, place = name_and_place(key)
    shelf = Shelf(arranged.site, place)
    if key.kind == "form":
        arranged.add_form(shelf, name)
    elif key.kind == "process":
        processes.add_process(shelf, name, shelf.form_name())
    elif key.kind == "step":
        processes.add_step(shelf, name, shelf.form_name())
    elif key not in arranged.used:
        arranged.add_list(shelf, name, any(one.id for one in arranged.site.document(key).choices))


def _form_files(arranged: Arrangement) -> dict[str, bytes]:
    inputs = [placed.input for rows in arranged.forms.values() for row in rows for placed in row]
    texts = [text for one in inputs for text in (one.label, one.hint, one.warning)]
    texts += [choice.translations for one in arranged.pairs.values() for choice in one.choices]
    return {
        _file_name("submission-forms", language): serialised(
            forms_xml(arranged.forms, arranged.pairs, language), "submission-forms.dtd"
        )
        for language in _languages(texts)
    }


def _vocabulary_files(arranged: Arrangement) -> dict[str, bytes]:
    return {
        _file_name(f"controlled-vocabularies/{name}", language): serialised(
            vocabulary_xml(name, one, language)
        )
        for name, one in arranged.vocabularies.items()
        for language in _languages([choice.translations for choice in one.choices])
    }


def _languages(texts: list[Any]) -> list[str]:
    """Those that a file's name can tell."""
    codes = {code for text in texts if isinstance(text, dict) for code in text}
    return ["", *sorted(filter(is_language, codes))]


def _file_name(stem: str, language: str) -> str:
    return f"{stem}_{language}.xml" if language else f"{stem}.xml"


def _report_losses(real: Documents, read: Documents, report: Report) -> None:
    kept = _("%(file)s keeps that for an import here.", file=EXTRAS)
    for key, document in real.items():
        where = f"{key.kind} {key.name}"
        if key.kind == "step" and not has_class(document):
            message = _("Today's DSpace has no step “%(name)s”.", name=document.type)
            report.warn(where, f"{message} {kept}")
        elif parts := _lost_parts(key, document, read):
            message = _("DSpace's XML cannot carry all of: %(parts)s.", parts=", ".join(parts))
            report.warn(where, f"{message} {kept}")
        elif key.kind in ("input", "form") and not _counterpart(key, read):
            report.warn(where, f"{_('This is not in the XML.')} {kept}")


def _counterpart(key: Key, read: Documents) -> Any:
    return read.get(key) or read.get(Key(key.kind, name_and_place(key)[0]))


def _lost_parts(key: Key, document: Any, read: Documents) -> list[str]:
    blank = type(document)(
        *[document.type] if key.kind == "step" else [()] if key.kind == "list" else []
    )
    twin = _counterpart(key, read)
    if key.kind == "step":  # of which XML has its own arrangement
        carried = "access" if document.type == "upload" else "form"
        twin = replace(
            document, options={k: v for k, v in document.options.items() if k == carried}
        )
        twin = twin if twin.condition == "false" else replace(twin, condition="")
    elif twin is None and key.kind in ("input", "form", "list"):
        return []
    changed, said = differing(document, twin or blank), differing(document, blank)
    passed = ("imported", *_NO_LOSS.get(key.kind, ()))
    return [part for part in changed if part in said and part not in passed]
