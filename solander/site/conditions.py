"""The rule language: an expression over plain values, as `signed_in and has("dc.rights")`."""

import ast
import logging
from collections.abc import Callable, Container, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from simpleeval import EvalWithCompoundTypes

from solander.messages import N_, _

LONGEST = 500

NAMES = {
    "signed_in": N_("Whether the viewer is signed in"),
    "admin": N_("Whether the viewer is an administrator"),
    "owner": N_("Whether the viewer owns the item"),
    "groups": N_("The names of the viewer's groups"),
    "entity": N_("The item's entity type"),
    "has_files": N_("Whether the item has a file"),
    "today": N_("The date, such as 2026-05-31"),
}
FUNCTIONS = {
    "value": N_("The first value of a field, or empty text"),
    "values": N_("All values of a field"),
    "has": N_("Whether a field has a value"),
    "count": N_("How many values a field has"),
    "setting": N_("The value of a setting"),
    "number": N_("Text as a number, or 0"),
    "lower": N_("Text in lower case"),
}
_OF_A_FIELD = ("value", "values", "has", "count")
_CONSTANTS = {"true": True, "false": False}
_NODES = (
    *(ast.Expression, ast.BoolOp, ast.And, ast.Or, ast.UnaryOp, ast.Not, ast.USub, ast.Compare),
    *(ast.Eq, ast.NotEq, ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.In, ast.NotIn),
    *(ast.Constant, ast.Name, ast.Load, ast.Call, ast.List, ast.Tuple),
)

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Facts:
    """What a condition can ask about."""

    names: Mapping[str, object]
    texts: Callable[[str], list[str]]  # of a field
    setting: Callable[[str], object]


def problem_with(condition: str) -> str:
    """Empty if there is none."""
    try:
        _parse(condition)
    except ValueError as error:
        return str(error)
    return ""


def holds(condition: str, facts: Facts) -> bool:
    """One that cannot be worked out does not hold, so a slip hides and never shows."""
    functions = {
        "value": lambda name: next(iter(facts.texts(name)), ""),
        "values": facts.texts,
        "has": lambda name: bool(facts.texts(name)),
        "count": lambda name: len(facts.texts(name)),
        "setting": facts.setting,
        "number": _number,
        "lower": lambda text: str(text).lower(),
    }
    evaluator = EvalWithCompoundTypes(
        names=_CONSTANTS | dict(facts.names), functions=functions, allowed_attrs={}
    )
    try:
        return bool(evaluator.eval(condition, previously_parsed=_parse(condition).body))
    except Exception as error:
        log.warning("The condition %r cannot be worked out: %s", condition, error)
        return False


@lru_cache(maxsize=1024)
def is_lasting(condition: str) -> bool:
    """Does it keep its answer for as long as the item and the viewer stay the same?"""
    if problem_with(condition):
        return True
    names = {node.id for node in ast.walk(_parse(condition)) if isinstance(node, ast.Name)}
    return names.isdisjoint({"today", "setting"})


def never_holds(condition: str) -> bool:
    """As far as can be told without an item: `false`, or `false and …`."""
    if not condition or problem_with(condition):
        return False
    top = _parse(condition).body
    parts = top.values if isinstance(top, ast.BoolOp) and isinstance(top.op, ast.And) else [top]
    nothing = Facts({}, lambda _field: [], lambda _name: None)
    return any(
        all(node.id in _CONSTANTS for node in ast.walk(part) if isinstance(node, ast.Name))
        and not holds(ast.unparse(part), nothing)
        for part in parts
    )


def compared_with_field(condition: str, field: str) -> set[str]:
    """The texts that it holds against a field's values."""
    texts = (ast.unparse(node) for node in _nodes(condition) if isinstance(node, ast.Compare))
    return {one for text in texts if field in quoted_in(text) for one in quoted_in(text)} - {field}


def quoted_in(condition: str) -> set[str]:
    """The texts in it. The names of the groups that it asks about are among them."""
    return {
        node.value
        for node in _nodes(condition)
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
    }


def reads_field(condition: str, field: str) -> bool:
    """One that works out a field's name may read any."""
    return any(
        not isinstance(argument, ast.Constant) or argument.value == field
        for function, argument in _calls(condition)
        if function in _OF_A_FIELD
    )


def settings_in(condition: str) -> set[object]:
    """The settings that it reads. None stands for one whose name it works out."""
    asked = (argument for function, argument in _calls(condition) if function == "setting")
    return {one.value if isinstance(one, ast.Constant) else None for one in asked}


@dataclass(frozen=True)
class Known:
    """The names that a condition can usefully quote."""

    fields: Container[object]
    settings: Container[object]
    groups: Container[object]
    entities: Container[object]


def unknown_in(condition: str, known: Known) -> Iterator[str]:
    """A sentence for each name that nothing answers to, which is most likely a slip."""
    for function, argument in _calls(condition):
        if not isinstance(argument, ast.Constant):
            continue
        if function in _OF_A_FIELD and argument.value not in known.fields:
            yield _("The metadata registry has no field %(name)s.", name=argument.value)
        elif function == "setting" and argument.value not in known.settings:
            yield _("There is no setting “%(name)s”.", name=argument.value)
    for name in _compared_with(condition, "groups"):
        if name not in known.groups:
            yield _("There is no group “%(name)s”.", name=name)
    for name in _compared_with(condition, "entity"):
        if name not in known.entities:
            yield _("There is no entity type “%(name)s”.", name=name)


def _nodes(condition: str) -> Iterator[ast.AST]:
    return iter(()) if problem_with(condition) else ast.walk(_parse(condition))


def _calls(condition: str) -> Iterator[tuple[str, ast.expr]]:
    for node in _nodes(condition):
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
            yield node.func.id, node.args[0]


def _compared_with(condition: str, name: str) -> Iterator[object]:
    for node in _nodes(condition):
        sides = (node.left, *node.comparators) if isinstance(node, ast.Compare) else ()
        if any(isinstance(side, ast.Name) and side.id == name for side in sides):
            parts = (part for side in sides for part in getattr(side, "elts", [side]))
            yield from (part.value for part in parts if isinstance(part, ast.Constant))


@lru_cache(maxsize=1024)
def _parse(condition: str) -> ast.Expression:
    if len(condition) > LONGEST:
        raise ValueError(_("A condition has at most %(count)d characters.", count=LONGEST))
    try:
        tree = ast.parse(condition.strip(), mode="eval")
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        place = getattr(error, "offset", None) or len(condition)
        raise ValueError(
            _(
                "This cannot be read at character %(place)d. Compare with ==, and put"
                " text in quotes.",
                place=place,
            )
        ) from error
    called = {node.func for node in ast.walk(tree) if isinstance(node, ast.Call)}
    for node in ast.walk(tree):
        _check(node, called)
    return tree


def _check(node: ast.AST, called: set[ast.expr]) -> None:
    if not isinstance(node, _NODES):
        raise ValueError(_("A condition has only names, functions, comparisons, and, or, not."))
    if isinstance(node, ast.Call) and not (isinstance(node.func, ast.Name) and len(node.args) == 1):
        raise ValueError(_('A function takes one argument, as in has("dc.title").'))
    known = FUNCTIONS if node in called else NAMES | _CONSTANTS
    if isinstance(node, ast.Name) and node.id not in known:
        raise ValueError(
            _("“%(text)s” is not one of %(known)s.", text=node.id, known=", ".join(known))
        )


def _number(text: Any) -> float:
    try:
        return float(str(text).replace(",", ""))
    except ValueError:
        return 0
