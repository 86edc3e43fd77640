"""A client that is signed in to a DSpace, and stays so."""

import base64
import json
from collections.abc import Callable
from dataclasses import dataclass, field

from requests import Response

from solander.messages import _

from .client import (
    Answer,
    Client,
    Failed,
    Headers,
    Patience,
    Refused,
    Session,
    T,
    Unavailable,
    origin,
)
from .hal import read_json

RENEWAL = 600  # seconds, at the most


@dataclass(frozen=True)
class Account:
    user: str
    password: str = field(repr=False)
    allow_http: bool = False


class SignedIn(Client):
    """Its password, token and cookies go only to the scheme, host and port of the API."""

    def __init__(self, api: str, account: Account, patience: Patience) -> None:
        super().__init__(api, patience)
        self._api, self._account, self._own = api, account, Session(api)
        self._own.hooks["response"].append(self._note_csrf)
        self.user = account.user
        self._token = self._csrf = ""
        self._renew_at, self._sign_ins = 0.0, 0

    def close(self) -> None:
        """It does not sign out, which would end the account's sessions on every device."""
        super().close()
        self._own.close()

    def sign_in(self) -> None:
        self._token = ""
        self._sign_ins += 1
        try:
            self._log_in({"user": self._account.user, "password": self._account.password})
        except Failed as error:
            message = _("Signing in as %(user)s failed.", user=self._account.user)
            raise Unavailable(f"{message} {error}") from None

    def fetch(self, url: str, read: Callable[[Answer], T], method: str = "GET") -> T:
        try:
            return super().fetch(url, read, method)
        except Refused as refusal:
            if refusal.status != 401 or self._is_known():
                raise
        self.sign_in()
        return super().fetch(url, read, method)

    def throughout(self, work: Callable[[], T]) -> T:
        """DSpace answers a lapsed token as it does the public, so such work is done again."""
        for _try in range(self.patience.tries):
            before = self._sign_ins
            result = work()
            if not self._is_known():
                self.sign_in()
            if self._sign_ins == before:
                return result
        raise Unavailable(_("The site keeps ending the session."))

    def _is_known(self) -> bool:
        try:
            status = super().fetch(f"{self._api}/authn/status", read_json)
        except Refused:
            return False
        return status.get("authenticated") is True

    def _identity(self, url: str) -> tuple[Session, Headers]:
        if origin(url) != origin(self._api):
            return super()._identity(url)
        if self.patience.clock() >= self._renew_at:
            try:
                self._log_in(None)
            except Refused:
                self.sign_in()
        return self._own, {"Authorization": self._token}

    def _log_in(self, form: Headers | None) -> None:
        """Without a form, it exchanges the token for a new one."""
        for path in ("security/csrf", "authn/status"):  # DSpace 7 has only the second
            if not self._csrf:
                self._ask("GET", path)
        status, token = self._ask("POST", "authn/login", form)
        if status == 403:  # the refusal brings a new CSRF token
            status, token = self._ask("POST", "authn/login", form)
        if status != 200 or not token.startswith("Bearer "):
            raise Refused(status)
        now = self.patience.clock()
        self._token, self._renew_at = token, now + _half_life(token, now)

    def _ask(self, method: str, path: str, form: Headers | None = None) -> tuple[int, str]:
        """Follows no redirect."""

        def attempt() -> tuple[int, str]:
            given = {"X-XSRF-TOKEN": self._csrf, "Authorization": self._token}
            headers = {name: value for name, value in given.items() if value}
            with self._send(method, f"{self._api}/{path}", self._own, headers, form) as answer:
                return answer.status, answer.headers.get("Authorization", "")

        return self._patiently(attempt)

    def _note_csrf(self, response: Response, **_options: object) -> None:
        self._csrf = response.headers.get("DSPACE-XSRF-TOKEN", self._csrf)


def _half_life(token: str, now: float) -> float:
    try:
        left = float(json.loads(base64.urlsafe_b64decode(token.split(".")[1] + "=="))["exp"]) - now
    except (ValueError, LookupError, TypeError):
        return RENEWAL
    return min(left / 2, RENEWAL) if left > 0 else RENEWAL  # else the two clocks differ
