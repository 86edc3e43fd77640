"""Short ways to write deposit forms and their fields."""

from solander.site.deposit.types import Block, Form, FormPage, Input
from solander.site.documents import Key
from solander.site.lists import Choice, ValueList


def block(kind, *held, **parts):
    """A name among `held` stands for that field."""
    return Block(kind, blocks=tuple(map(_block, held)), **parts)


def _block(one):
    return Block(input=one) if isinstance(one, str) else one


def page(*held, heading=""):
    return FormPage(heading, tuple(map(_block, held)))


def form(*held, **parts):
    """Pages, or what its only page holds."""
    pages = held if held and isinstance(held[0], FormPage) else (page(*held),)
    return Form(pages=pages, **parts)


def listed(*values):
    return ValueList(tuple(Choice(value, value or "None") for value in values))


def documents(**named):
    kinds = {Input: "input", Form: "form", ValueList: "list"}
    return {Key(kinds[type(one)], name): one for name, one in named.items()}


def outline_of(part):
    """A form as nested lists: a field by its name, a container as its kind and what it holds."""
    if isinstance(part, Form):
        return [[outline_of(one) for one in each.blocks] for each in part.pages]
    return part.input or [part.kind, *map(outline_of, part.blocks)]
