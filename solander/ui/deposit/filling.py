"""Putting a description from elsewhere into a draft."""

from solander.content.deposits.drafts import BLANK
from solander.formats.references.reference import Reference
from solander.site.deposit.shelf import Shelf

from .journey import Journey

# A "no" to one of the initial questions would hide what has just been filled in.
_ANSWERS = {
    "many-titles": ("dc.title.alternative",),
    "published": ("dc.date.issued", "dc.publisher"),
}


def fill(journey: Journey, reference: Reference) -> list[str]:
    """Only fields that are still empty, so nothing typed is lost. Gives their names."""
    fields, shelf = reference.fields(), journey.shelf
    if not _offers_type(shelf, reference.type):
        fields.pop("dc.type", None)
    fields["dc.language.iso"] = _language(shelf, reference.language)
    known = journey.gate.site.schema.fields
    filled = [f for f, texts in fields.items() if texts and f in known and not journey.texts(f)]
    for field in filled:
        journey.set(field, fields[field])
    for note, telling in _ANSWERS.items():
        if not set(telling).isdisjoint(filled):
            journey.note(note, "yes")
    journey.note(BLANK, "")
    return filled


def _offers_type(shelf: Shelf, name: str) -> bool:
    if listed := shelf.value_list(shelf.mapped("types") or ""):
        return any(choice.value == name for choice in listed.choices)
    return not shelf.mapped("ask_type") or name in (shelf.mapped("forms_by_type") or (name,))


def _language(shelf: Shelf, given: str) -> list[str]:
    """Sources give a code or an English name."""
    listed, given = shelf.value_list("common_iso_languages"), given.strip().lower()
    names = (given, given.replace("_", "-").partition("-")[0])
    return [
        choice.value
        for choice in (listed.choices if listed else ())
        if choice.value.lower() in names or str(choice.label).lower() == given
    ][:1]
