"""Rules that put people in groups by their attributes, one a line: `attribute = value -> Group`."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from solander.messages import _
from solander.site.layout import rules as layout_rules

EVERYONE = "*"
LONGEST_GROUP = 250


class Rule(NamedTuple):
    attribute: str
    value: str
    group: str


def read_rules(text: str) -> list[Rule]:
    """Raises ValueError with a message for users."""
    rules = []
    for number, line in enumerate(text.split("\n"), 1):
        if not line.strip():
            continue
        condition, _arrow, group = (part.strip() for part in line.rpartition("->"))
        attribute, _equals, value = (part.strip() for part in condition.partition("="))
        if not group or not (condition == EVERYONE or (value and _is_name(attribute))):
            message = _("Line %(number)d is neither “attribute = value -> Group” nor “* -> Group”.")
            raise ValueError(message % {"number": number})
        if group == layout_rules.EVERYONE or len(group) > LONGEST_GROUP:
            raise ValueError(_("Line %(number)d: no group can have that name.", number=number))
        rules.append(Rule(attribute, value, group))
    return rules


def _is_name(text: str) -> bool:
    return bool(re.fullmatch(r"[^\s*]+", text))


def check_rules(text: str, _site: object) -> str:
    try:
        read_rules(text)
    except ValueError as error:
        return str(error)
    return ""


def groups_for(
    rules: Sequence[Rule], attributes: Mapping[str, Sequence[str]], *, ignore_case: bool = False
) -> set[str]:
    fold = str.lower if ignore_case else str
    held = {(name.lower(), fold(one)) for name, values in attributes.items() for one in values}
    return {
        rule.group
        for rule in rules
        if rule.attribute == EVERYONE or (rule.attribute.lower(), fold(rule.value)) in held
    }
