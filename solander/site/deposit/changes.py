"""Rearranging a form. A path is a page's index, then that of each block on the way down."""

from collections.abc import Iterator
from dataclasses import dataclass

from msgspec.structs import replace

from solander.errors import invalid
from solander.messages import _

from .types import Block, Form, FormPage, Input

Path = tuple[int, ...]

LEAVES = ("input", "info", "html")
DEEPEST = 8


def read_path(text: str) -> Path:
    """From "0-2-1". Raises LookupError, as does using a path that leads nowhere."""
    parts = text.split("-")
    if not all(part.isdecimal() and len(part) < 6 for part in parts):
        raise LookupError(text)
    return tuple(map(int, parts))


def path_text(path: Path) -> str:
    return "-".join(map(str, path))


def can_hold(container: str, kind: str) -> bool:
    if container == "tabs" or kind == "tab":
        return (container, kind) == ("tabs", "tab")
    return kind in LEAVES if container == "row" else container not in LEAVES


@dataclass(eq=False)
class Branch:
    """A page or a block, with what it holds in a list that can be changed."""

    part: FormPage | Block
    held: list["Branch"]

    @classmethod
    def of(cls, part: FormPage | Block) -> "Branch":
        return cls(part, [cls.of(block) for block in part.blocks])

    @property
    def kind(self) -> str:
        return self.part.kind if isinstance(self.part, Block) else "page"

    @property
    def depth(self) -> int:
        return 1 + max((one.depth for one in self.held), default=0)

    def walk(self, path: Path) -> Iterator[tuple[Path, "Branch"]]:
        yield path, self
        for index, one in enumerate(self.held):
            yield from one.walk((*path, index))

    def blocks(self) -> tuple[Block, ...]:
        return tuple(
            replace(one.part, blocks=one.blocks())
            for one in self.held
            if isinstance(one.part, Block)
        )


class Outline:
    """A form that is being changed. Whatever moves a part returns its new path."""

    def __init__(self, form: Form) -> None:
        self._form, self.pages = form, [Branch.of(page) for page in form.pages]

    def form(self) -> Form:
        pages = (replace(one.part, blocks=one.blocks()) for one in self.pages)
        return replace(self._form, pages=tuple(one for one in pages if isinstance(one, FormPage)))

    def walk(self) -> Iterator[tuple[Path, Branch]]:
        for index, page in enumerate(self.pages):
            yield from page.walk((index,))

    def at(self, path: Path) -> Branch:
        return self._siblings(path)[path[-1]]

    def _siblings(self, path: Path) -> list[Branch]:
        return self.at(path[:-1]).held if path[:-1] else self.pages

    def _path_of(self, branch: Branch) -> Path:
        return next(path for path, one in self.walk() if one is branch)

    def add_page(self, heading: str) -> Path:
        self.pages.append(Branch.of(FormPage(heading)))
        return (len(self.pages) - 1,)

    def add(self, into: Path, block: Block) -> Path:
        self._check_fit(into, new := Branch.of(block))
        self.at(into).held.append(new)
        return self._path_of(new)

    def _check_fit(self, into: Path, branch: Branch) -> None:
        if branch.kind == "page" or not can_hold(self.at(into).kind, branch.kind):
            raise invalid(
                "",
                _(
                    "That cannot stand there: a row holds only fields and text, and a tab"
                    " stands only among tabs."
                ),
            )
        if len(into) + branch.depth > DEEPEST:
            raise invalid("", _("That would be nested too deeply."))

    def move(self, path: Path, into: Path, index: int | None = None) -> Path:
        """`into` is counted as things stand before the move. Without `index` it goes last."""
        branch, target = self.at(path), self.at(into)
        if into[: len(path)] == path:
            raise invalid("", _("Nothing can be put inside itself."))
        self._check_fit(into, branch)
        self._siblings(path).remove(branch)
        target.held.insert(len(target.held) if index is None else index, branch)
        return self._path_of(branch)

    def step(self, path: Path, direction: str) -> Path:
        """Up and down go among its neighbours, and at either end out of what holds it."""
        if direction == "in":
            return self.move(path, *way) if (way := self.way_in(path)) else path
        branch, siblings = self.at(path), self._siblings(path)
        index = path[-1] + {"up": -1, "down": 1, "out": len(siblings)}[direction]
        if 0 <= index < len(siblings):
            siblings.insert(index, siblings.pop(path[-1]))
        elif outer := self.way_out(path):
            self.move(path, outer[:-1], outer[-1] + (direction != "up"))
        return self._path_of(branch)

    def way_in(self, path: Path) -> tuple[Path, int | None] | None:
        """To the end of the container above it, or else to the start of the one below."""
        kind, count = self.at(path).kind, len(self._siblings(path))
        for index, above in ((path[-1] - 1, True), (path[-1] + 1, False)):
            if len(path) > 1 and 0 <= index < count:
                into = (*path[:-1], index)
                if (other := self.at(into)).kind == "tabs" and other.held:
                    into = (*into, len(other.held) - 1 if above else 0)
                if can_hold(self.at(into).kind, kind):
                    return into, None if above else 0
        return None

    def way_out(self, path: Path) -> Path | None:
        """The nearest container around it that it could stand beside."""
        kind = self.at(path).kind
        around = (path[:length] for length in range(len(path) - 1, 1, -1))
        outer = (one for one in around if can_hold(self.at(one[:-1]).kind, kind))
        return None if kind == "tab" else next(outer, None)

    def remove(self, path: Path) -> None:
        """What it held stays: in its place or, of a page or a tab, in the one beside it."""
        branch, siblings, index = self.at(path), self._siblings(path), path[-1]
        if branch.kind == "tab" and len(siblings) == 1:
            self.remove(path[:-1])
        elif branch.kind in ("page", "tab"):
            if len(siblings) == 1:
                raise invalid("", _("A form needs at least one page."))
            del siblings[index]
            heir = siblings[max(index - 1, 0)]
            heir.held = [*heir.held, *branch.held] if index else [*branch.held, *heir.held]
        else:
            holders = branch.held if branch.kind == "tabs" else [branch]
            siblings[index : index + 1] = [one for holder in holders for one in holder.held]


def with_input_renamed(user: Form | Input, old: str, new: str) -> Form | Input:
    """A form or a group that has another field in the place of one."""
    if isinstance(user, Input):
        return replace(user, members=tuple(new if one == old else one for one in user.members))
    outline = Outline(user)
    for _path, branch in outline.walk():
        if isinstance(branch.part, Block) and branch.part.input == old:
            branch.part = replace(branch.part, input=new)
    rules = tuple(replace(rule, input=new) if rule.input == old else rule for rule in user.rules)
    return replace(outline.form(), rules=rules)
