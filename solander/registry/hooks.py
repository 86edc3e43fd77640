"""Named moments at which other code can join in."""

import inspect
import logging
from collections.abc import Callable
from typing import TypeVar

from .names import Registry

Listener = TypeVar("Listener", bound=Callable[..., object])
log = logging.getLogger(__name__)


class Hook:
    def __init__(self, name: str, arguments: tuple[str, ...], help: str) -> None:
        self.name, self.arguments, self.help = name, arguments, help
        self.listeners: Registry[tuple[Callable[..., object], tuple[str, ...]]] = Registry(
            "listener"
        )
        hooks.add(name, self)

    def call(self, **given: object) -> None:
        """A listener gets only the arguments that it names. One that raises is passed over."""
        for listener, wanted in self.listeners.values():
            try:
                listener(**{name: given[name] for name in wanted})
            except Exception:
                log.exception("A listener of the hook %s failed", self.name)


hooks: Registry[Hook] = Registry("hook")


def hook(name: str) -> Callable[[Listener], Listener]:
    if name not in hooks:
        raise ValueError(f"There is no hook {name!r}. There are: {', '.join(hooks)}.")

    def register(listener: Listener) -> Listener:
        wanted = tuple(inspect.signature(listener).parameters)
        if unknown := set(wanted) - set(hooks[name].arguments):
            raise ValueError(f"The hook {name!r} has no argument {', '.join(sorted(unknown))}.")
        key = f"{name}#{id(listener)}"
        hooks[name].listeners.add(key, (listener, wanted), replace=True)
        return listener

    return register
