"""What counts as an email address."""

import re

from solander.errors import invalid
from solander.messages import _

_ATOM = r"[\w#$&'*+/=?^`{|}~-]+"  # without % and !, by which some servers pass mail on
_ADDRESS = re.compile(rf"{_ATOM}(\.{_ATOM})*@[\w-]+(\.[\w-]+)*")


def is_address(text: str) -> bool:
    """One mailbox, with nothing that a mail program could read as another, or decode."""
    return len(text) <= 254 and "=?" not in text and _ADDRESS.fullmatch(text) is not None


def checked_address(text: str) -> str:
    address = text.strip().lower()
    if not is_address(address):
        raise invalid("email", _("“%(text)s” is not an email address.", text=address[:254]))
    return address
