"""LDAP: finds the person's entry, then binds as it. Nothing is sent without TLS."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import Any
from urllib.parse import urlsplit

from solander.addon import N_, Identity, PasswordMethod, Unavailable, _, setting, sign_in_method

_URL = re.compile(r"ldaps?://([\w.-]+|\[[\da-fA-F:]+\])(:(?P<port>\d{1,5}))?/?")
_SUCCESS, _TOO_MANY, _WRONG_PASSWORD = 0, 4, 49


def _check_url(url: str, _site: object) -> str:
    if not url or ((found := _URL.fullmatch(url)) and int(found["port"] or 0) < 2**16):
        return ""
    return _("Give ldaps:// or ldap:// and a host, with no path.")


def _check_filter(text: str, _site: object) -> str:
    if "{name}" in text and text.startswith("(") and text.endswith(")"):
        return ""
    return _("Give a filter in parentheses that holds {name}.")


setting("signin.ldap.url", "", N_("ldaps://host, or ldap://host for StartTLS."), check=_check_url)
setting("signin.ldap.ca_file", "", N_("A file of certificates to trust in place of the system's."))
setting("signin.ldap.base", "", N_("The entry below which people are searched for."))
setting("signin.ldap.bind_dn", "", N_("The entry that searches. Without one, nobody is named."))
setting(
    "signin.ldap.bind_password", "", N_("The password of the entry that searches."), secret=True
)
setting(
    "signin.ldap.filter",
    "(|(uid={name})(mail={name}))",
    N_("Finds one person by the {name} that they typed."),
    check=_check_filter,
)
setting("signin.ldap.id_attribute", "entryUUID", N_("The attribute that never changes hands."))
setting("signin.ldap.email_attribute", "mail", N_("The attribute with the email address."))
setting("signin.ldap.name_attribute", "cn", N_("The attribute with the full name."))


@sign_in_method("ldap", label="LDAP")
class Ldap(PasswordMethod):
    ignores_case = True

    def check(self, name: str, password: str) -> Identity | None:
        from ldap3.core.exceptions import LDAPException

        if not name or not password:  # a directory takes an empty password for an anonymous bind
            return None
        try:
            entry = self._find(name)
            if entry is None or not self._accepts(entry["dn"], password):
                return None
        except (LDAPException, OSError) as error:
            raise Unavailable(error) from error
        return self._identity(entry["raw_attributes"])

    def _find(self, name: str) -> Any:
        from ldap3.utils.conv import escape_bytes

        # Every byte is escaped, so that nothing typed can be taken for syntax.
        query = self.setting("filter").replace("{name}", escape_bytes(name.encode()))
        wanted = {self.setting(f"{part}_attribute") for part in ("id", "email", "name")}
        wanted |= {rule.attribute for rule in self.rules}
        searcher = self.setting("bind_dn")
        with self._connection(searcher, searcher and self.needed("bind_password")) as link:
            if not link.bind():
                raise Unavailable(f"the bind for searching failed: {link.result['description']}")
            link.search(self.needed("base"), query, attributes=[*wanted - {"*", ""}], size_limit=2)
            if link.result["result"] not in (_SUCCESS, _TOO_MANY):
                raise Unavailable(f"the search failed: {link.result['description']}")
            entries = [one for one in link.response if one["type"] == "searchResEntry"]
            return entries[0] if len(entries) == 1 and link.result["result"] == _SUCCESS else None

    def _accepts(self, dn: str, password: str) -> bool:
        with self._connection(dn, password) as link:
            if not link.bind() and link.result["result"] != _WRONG_PASSWORD:
                raise Unavailable(f"the bind failed: {link.result['description']}")
            return bool(link.bound)

    @contextmanager
    def _connection(self, dn: str, password: str) -> Iterator[Any]:
        import ssl

        from ldap3 import NONE, Connection, Server, Tls
        from ldap3.core.exceptions import LDAPException

        url, seconds = urlsplit(self.needed("url")), self.site.setting("signin.timeout")
        authorities = self.setting("ca_file") or None
        server = Server(
            url.hostname,
            url.port,
            use_ssl=url.scheme == "ldaps",
            tls=Tls(validate=ssl.CERT_REQUIRED, ca_certs_file=authorities, sni=url.hostname),
            get_info=NONE,
            connect_timeout=seconds,
        )
        link: Any = Connection(
            server,
            dn or None,
            # As bytes: ldap3 normalises text, which can leave nothing of it.
            password.encode() or None,  # type: ignore[arg-type]
            auto_referrals=False,  # or the password would follow them
            read_only=True,
            receive_timeout=seconds,
        )
        try:
            link.open(read_server_info=False)
            if not server.ssl and not link.start_tls(read_server_info=False):
                raise Unavailable("the directory refused StartTLS")
            yield link
        finally:
            with suppress(LDAPException, OSError):
                link.unbind()

    def _identity(self, raw: Mapping[str, Sequence[bytes]]) -> Identity:
        attributes = {key.lower(): [*map(_text, values or ())] for key, values in raw.items()}
        subject, email, name = (
            next(iter(attributes.get(self.setting(f"{part}_attribute").lower(), ())), "")
            for part in ("id", "email", "name")
        )
        # The issuer is not the host, which changes when a replica takes over.
        return Identity(self.setting("base").lower(), subject, email, name, attributes)


def _text(value: bytes) -> str:
    """Active Directory's objectGUID is binary."""
    try:
        return value.decode()
    except UnicodeDecodeError:
        return value.hex()
