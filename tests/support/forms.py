"""Deposit forms for tests."""

from solander.access.system import SYSTEM
from solander.content.configuration import publish
from solander.site.deposit.types import (
    Block,
    Check,
    DepositMapping,
    Form,
    FormPage,
    Input,
    Process,
    RecordRule,
)
from solander.site.documents import Key
from solander.site.lists import Choice, ValueList

COLOURS = ValueList(tuple(Choice(name[0].lower(), name) for name in ("Red", "Green", "Blue")))


def page(*blocks, heading=""):
    return FormPage(heading, _blocks(blocks))


def holder(kind, *blocks, text="", condition=""):
    return Block(kind, text=text, condition=condition, blocks=_blocks(blocks))


def _blocks(blocks):
    return tuple(Block(input=one) if isinstance(one, str) else one for one in blocks)


def install(inputs, *pages, rules=(), lists=None, **mapping):
    """Makes it everyone's form. Without pages it has one, with the inputs that are no members."""
    members = {name for one in inputs.values() for name in one.members}
    pages = pages or (page(*(name for name in inputs if name not in members)),)
    documents = {Key("input", name): one for name, one in inputs.items()}
    documents |= {Key("list", n): one for n, one in {"colours": COLOURS, **(lists or {})}.items()}
    documents[Key("form", "test")] = Form("Test", pages, tuple(rules))
    documents[Key("process", "test")] = Process("Test", ("describe", "verify", "complete"))
    documents[Key("mapping", "site")] = DepositMapping("test", "test", **mapping)
    publish(SYSTEM, documents)


def install_everything():
    """Every widget, and every kind of block."""
    several = {"repeatable": True}
    inputs = {
        "heading": Input(
            "dc.title",
            "text",
            "Title",
            "As on the <b>title page</b>.",
            language_list="common_iso_languages",
            required=True,
        ),
        "people": Input("dc.contributor.advisor", "name", "Supervisors", **several),
        "kind": Input("dc.description.version", "radio", "Colour", choices="colours"),
        "why": Input("dc.description", "textarea", "Why red"),
        "pages": Input(
            "dc.format.extent",
            "number",
            "Length",
            options={"unit": "pages"},
            checks=(Check("minimum", "1"),),
        ),
        "tongue": Input(
            "dc.language.iso", "searchable-select", "Language", choices="common_iso_languages"
        ),
        "ticks": Input("dc.subject.other", "checkboxes", "Paints", choices="colours"),
        "two": Input("dc.subject.lcsh", "two-list", "Genres", choices="product-coar-types"),
        "letter": Input("", "file", "Approval letter", options={"endings": ("txt",)}),
        "shelf": Input(
            "dc.identifier.govdoc",
            "code",
            "Shelf mark",
            default="Q-17",
            scope="review",
            elsewhere="read-only",
        ),
    }
    red = 'value("dc.description.version") == "r"'
    install(
        inputs,
        page(
            Block("info", text="Only the title is needed."),
            "heading",
            "authors",
            "people",
            holder("row", "date-issued", "pages"),
            "kind",
            holder("section", "why", text="About red", condition=red),
            holder(
                "tabs",
                holder("tab", "keywords", "research-fields", "ticks", "two", text="Subjects"),
                holder("tab", "tongue", "type", "series", "identifiers", text="Details"),
            ),
            holder(
                "fieldset",
                Block("html", text="<p>See the <a href='/'>rules</a>.</p>"),
                "letter",
                "shelf",
                text="Approval",
            ),
        ),
        rules=[RecordRule('value("dc.title") != "Untitled"', "Give a real title.", "heading")],
    )
