"""Ways of signing in. A method says who someone is; `content.identities` finds their account."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, TypeVar
from urllib.parse import urlsplit

from solander.errors import SolanderError
from solander.messages import N_, _
from solander.registry import Option, Registry
from solander.site import Site
from solander.site.settings import setting, settings
from solander.store.secrets import secret

from .mapping import Rule, check_rules, read_rules

LOOPBACK = ("localhost", "127.0.0.1", "::1")


@dataclass(frozen=True)
class Identity:
    """Someone for whom another system vouches. The issuer never gives the subject to another."""

    issuer: str
    subject: str
    email: str = ""
    name: str = ""
    attributes: Mapping[str, Sequence[str]] = field(default_factory=dict)
    verified: bool = False  # the issuer states that the address is theirs


@dataclass(frozen=True)
class OwnAccount:
    """Someone who has proved an account here to be theirs."""

    uuid: str


class SignInFailed(SolanderError):
    """The person reads the message. The cause is for the audit log, and holds no secret."""

    def __init__(self, message: str = "", *, cause: str = "") -> None:
        super().__init__(message or _("You could not be signed in. Please try again."))
        self.cause = cause or message


class Unavailable(SignInFailed):
    def __init__(self, cause: object) -> None:
        message = _("The sign-in service is not available. Please try again later.")
        super().__init__(message, cause=str(cause))


class Method:
    name: ClassVar[str]
    outside: ClassVar[bool] = True  # it gives an Identity
    ignores_case: ClassVar[bool] = False  # in the values of attributes

    def __init__(self, site: Site) -> None:
        self.site = site

    def setting(self, name: str) -> Any:
        key = f"signin.{self.name}.{name}"
        return secret(key) if settings[key].secret else self.site.setting(key)

    def needed(self, name: str) -> Any:
        if value := self.setting(name):
            return value
        raise Unavailable(f"signin.{self.name}.{name} is not set")

    @property
    def label(self) -> str:
        return _(self.setting("label")) if self.outside and self.setting("label") else self.name

    @property
    def rules(self) -> list[Rule]:
        return read_rules(self.setting("groups"))


class PasswordMethod(Method):
    """Shares the form on /login with the others of its kind."""

    def check(self, name: str, password: str) -> Identity | OwnAccount | None:
        """None if the two do not belong together."""
        raise NotImplementedError


@dataclass(frozen=True)
class Trip:
    """One browser's way to a provider and back, to `callback` with `state` in the query."""

    callback: str
    state: str
    kept: dict[str, str]  # what the method needs on return; the browser can read it


class RedirectMethod(Method):
    def begin(self, trip: Trip) -> str:
        """Where to send the browser."""
        raise NotImplementedError

    def finish(self, trip: Trip) -> Identity:
        """Called once the state has been checked. Raises SignInFailed."""
        raise NotImplementedError


M = TypeVar("M", bound=Method)
methods: Registry[type[Method]] = Registry("sign-in method")


def sign_in_method(name: str, *, label: str = "") -> Callable[[type[M]], type[M]]:
    def register(method: type[M]) -> type[M]:
        method.name = name
        methods.add(name, method)
        if method.outside:
            _declare_settings(f"signin.{name}", label or name)
        return method

    return register


def _declare_settings(prefix: str, label: str) -> None:
    setting(f"{prefix}.label", label, N_("What people know this way of signing in as."))
    setting(f"{prefix}.create_accounts", False, N_("Gives newcomers an account."))
    setting(
        f"{prefix}.trust_email",
        False,
        N_("Counts its addresses as verified. Only where people cannot choose their own."),
    )
    help = N_("One rule a line: attribute = value -> Group")
    groups = Option(f"{prefix}.groups", "", help, lines=5, check=check_rules)
    settings.add(groups.name, groups)


def enabled_methods(site: Site, kind: type[M]) -> list[M]:
    found = (methods[name](site) for name in site.setting("signin.methods") if name in methods)
    return [method for method in found if isinstance(method, kind)]


def check_provider_url(url: str, _site: object = None) -> str:
    """Answers about who someone is must not cross a network in the clear."""
    try:
        parts = urlsplit(url)
        local = parts.scheme == "http" and parts.hostname in LOOPBACK
        if not url or local or (parts.scheme == "https" and parts.hostname):
            return ""
    except ValueError:
        pass
    return _("Give an address that begins with https://.")


def _check_names(names: Sequence[str], _site: object) -> str:
    if names and set(names) <= set(methods):
        return ""
    return _("Choose one or more of: %(known)s.", known=", ".join(sorted(methods)))


setting(
    "signin.methods", ("password",), N_("The ways of signing in, in order."), check=_check_names
)
setting("signin.timeout", 10, N_("Seconds to wait for a directory or a provider."), least=1)
