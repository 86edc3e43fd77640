"""Shibboleth: the proxy speaks SAML, and passes on the attributes as headers."""

import hmac
import re
from urllib.parse import urlencode

from solander.addon import (
    N_,
    Identity,
    RedirectMethod,
    SignInFailed,
    Trip,
    from_trusted_proxy,
    request,
    setting,
    sign_in_method,
)

SECRET_HEADER = "Solander-Proxy-Secret"
ISSUER_HEADER = "Shib-Identity-Provider"

setting(
    "signin.shibboleth.secret",
    "",
    N_("What the proxy sends in the header Solander-Proxy-Secret."),
    secret=True,
)
setting("signin.shibboleth.id_header", "eppn", N_("The header that names a person for good."))
setting("signin.shibboleth.email_header", "mail", N_("The header with the email address."))
setting("signin.shibboleth.name_header", "displayName", N_("The header with the full name."))


@sign_in_method("shibboleth", label="Shibboleth")
class Shibboleth(RedirectMethod):
    def begin(self, trip: Trip) -> str:
        """The proxy guards this address, and sends the browser to its provider first."""
        return f"{trip.callback}?{urlencode({'state': trip.state})}"

    def finish(self, trip: Trip) -> Identity:
        if not from_trusted_proxy(self.site):
            raise SignInFailed(cause="the request did not come from an address in proxy.trusted")
        given = request.headers.get(SECRET_HEADER, "").encode("latin-1", "replace")
        if not hmac.compare_digest(given, self.needed("secret").encode()):
            raise SignInFailed(cause=f"the header {SECRET_HEADER} is missing or wrong")
        issuers = _values(ISSUER_HEADER)
        subjects, emails, names = (
            _values(self.setting(f"{part}_header")) for part in ("id", "email", "name")
        )
        if len(issuers) != 1 or len(set(subjects)) != 1:
            wanted = f"{ISSUER_HEADER} and {self.setting('id_header')}"
            raise SignInFailed(cause=f"the headers {wanted} must have one value each")
        attributes = {rule.attribute: _values(rule.attribute) for rule in self.rules}
        email, name = next(iter(emails), ""), next(iter(names), "")
        return Identity(issuers[0], subjects[0], email, name, attributes)


def _values(header: str) -> list[str]:
    """Shibboleth sends UTF-8, joins values with semicolons, and escapes those within one."""
    text = request.headers.get(header, "").encode("latin-1", "replace").decode(errors="replace")
    return [one.strip().replace("\\;", ";") for one in re.split(r"(?<!\\);", text) if one.strip()]
