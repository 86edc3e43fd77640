"""Deposit forms and processes as they are stored. They name each other, and `Shelf` finds them."""

from collections.abc import Iterator
from typing import Literal

from msgspec import Struct

from solander.registry import OptionValue

# Words or a message key; or those by language, with "" for any other language.
Text = str | dict[str, str]
Scope = Literal["both", "deposit", "review"]


class Part(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    pass


class Check(Part, frozen=True):
    """A registered validator, such as `length` with the argument "3-200"."""

    name: str
    argument: str = ""
    message: Text = ""


class Input(Part, frozen=True):
    """A field of a form, defined once. Its name is its document's."""

    metadata: str = ""  # of a group: its parent; of a qualifier with value: the unqualified field
    widget: str = "text"
    label: Text = ""
    hint: Text = ""  # may hold HTML, which is sanitised when it is drawn
    language: str = ""  # of the values that it writes
    language_list: str = ""  # the depositor picks each value's language from this list
    required: bool = False
    warning: Text = ""  # for when it is required and empty
    repeatable: bool = False
    default: str = ""
    choices: str = ""  # a value list
    vocabulary: str = ""  # a value list whose entries have parents
    closed: bool = False  # only what the vocabulary holds
    scope: Scope = "both"
    elsewhere: Literal["hidden", "read-only"] = "hidden"
    types: tuple[str, ...] = ()  # it is offered only for these values of `type_field`
    type_field: str = "dc.type"
    condition: str = ""
    checks: tuple[Check, ...] = ()
    members: tuple[str, ...] = ()  # of a group: other inputs, its parent's first
    style: str = ""
    options: dict[str, OptionValue] = {}  # of its widget
    imported: dict[str, str] = {}  # what DSpace's XML said that only an export needs


class Block(Part, frozen=True):
    """An input, some text, or a container. `tabs` holds blocks of the kind `tab`."""

    kind: Literal["input", "row", "fieldset", "tabs", "tab", "section", "info", "html"] = "input"
    input: str = ""
    text: Text = ""  # a container's heading, or the text itself
    condition: str = ""
    blocks: tuple["Block", ...] = ()

    def walk(self) -> Iterator["Block"]:
        yield self
        for block in self.blocks:
            yield from block.walk()


class FormPage(Part, frozen=True):
    heading: Text = ""
    blocks: tuple[Block, ...] = ()

    @property
    def inputs(self) -> list[str]:
        return [one.input for top in self.blocks for one in top.walk() if one.kind == "input"]


class RecordRule(Part, frozen=True):
    condition: str  # must hold
    message: Text
    input: str = ""  # where the message stands


class Form(Part, frozen=True):
    label: Text = ""
    pages: tuple[FormPage, ...] = ()
    rules: tuple[RecordRule, ...] = ()

    @property
    def inputs(self) -> list[str]:
        return [name for page in self.pages for name in page.inputs]


class StepSpec(Part, frozen=True):
    """A registered step with its options. `describe` has `form`; without it the mapping decides."""

    type: str
    heading: Text = ""  # without one it stays out of the progress bar
    scope: Scope = "both"  # "deposit": not for reviewers
    condition: str = ""
    options: dict[str, OptionValue] = {}
    imported: dict[str, str] = {}


class Process(Part, frozen=True):
    """Choosing the collection comes before its steps, whether or not it names that step."""

    label: Text = ""
    steps: tuple[str, ...] = ()


class Stage(Part, frozen=True):
    label: Text = ""
    group: str = ""  # only those reviewers who are in it; empty for all of the collection's
    steps: tuple[str, ...] | None = None  # those that they may edit; None for all


class DepositMapping(Part, frozen=True):
    """For the site or one place. What it leaves empty or None comes from the place above."""

    process: str = ""
    form: str = ""
    forms_by_type: dict[str, str] = {}  # by the value of dc.type
    processes_by_entity: dict[str, str] = {}  # by the collection's entity type
    entity: str = ""  # of the items that are deposited here
    ask_type: bool | None = None
    types: str = ""  # the value list to choose from; without one, the keys of `forms_by_type`
    review: tuple[Stage, ...] | None = None
    imported: dict[str, str] = {}
