"""Named moments at which other code can join in."""

import inspect
from collections.abc import Callable
from typing import Any, TypeVar

from .names import Registry, owners

Listener = TypeVar("Listener", bound=Callable[..., object])


class Hook:
    def __init__(
        self,
        name: str,
        arguments: tuple[str, ...],
        help: str,
        check: Callable[[dict[str, Any]], None] | None = None,
    ) -> None:
        """`check` gets the arguments after each listener. It mends them, and then raises."""
        self._check = check
        self.name, self.arguments, self.help = name, arguments, help
        self.listeners: Registry[tuple[Callable[..., object], tuple[str, ...], str]] = Registry(
            "listener"
        )
        hooks.add(name, self)

    def call(self, **given: object) -> None:
        """A listener gets only the arguments that it names. One that raises is passed over."""
        for listener, wanted, owner in self.listeners.values():
            try:
                try:
                    listener(**{name: given[name] for name in wanted})
                finally:
                    if self._check:
                        self._check(given)
            except Exception as error:
                owners.note_fault(owner, f"@hook({self.name!r})", error)


hooks: Registry[Hook] = Registry("hook")


def hook(name: str) -> Callable[[Listener], Listener]:
    if name not in hooks:
        raise ValueError(f"There is no hook {name!r}. There are: {', '.join(hooks)}.")

    def register(listener: Listener) -> Listener:
        wanted = tuple(inspect.signature(listener).parameters)
        if unknown := set(wanted) - set(hooks[name].arguments):
            raise ValueError(f"The hook {name!r} has no argument {', '.join(sorted(unknown))}.")
        key = f"{name}#{id(listener)}"
        hooks[name].listeners.add(key, (listener, wanted, owners.current()), replace=True)
        return listener

    return register
