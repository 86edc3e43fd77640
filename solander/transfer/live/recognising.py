"""What answers at an address: DSpace's REST API, or OAI-PMH."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, Literal, NamedTuple
from urllib.parse import parse_qsl, urlsplit

from solander.errors import Invalid
from solander.formats.xml import local_name, parse_xml
from solander.messages import _

from .client import (
    Answer,
    Client,
    Failed,
    Refused,
    Unavailable,
    Unreachable,
    is_loopback,
    origin,
    with_query,
)
from .hal import read_json
from .signing_in import Account

_OAI_ARGUMENTS = {"verb", "metadataPrefix", "set", "from", "until", "identifier", "resumptionToken"}


class Service(NamedTuple):
    kind: Literal["rest", "oai"]
    url: str


def recognise(client: Client, url: str) -> Service:
    base = _plain(url).partition("?")[0].rstrip("/")
    front = base.removesuffix("/home")
    guesses: list[tuple[Callable[[Client, str], Service | None], str]] = [
        (_rest, base),
        (_oai, _plain(url)),
        (_rest, f"{base}/api"),
        (_rest, f"{front}/server/api"),
        (_configured, f"{front}/assets/config.json"),
        (_oai, f"{front}/oai/request"),
    ]
    fault = ""
    for probe, address in guesses:
        try:
            if service := probe(client, address):
                return service
        except Unreachable:
            raise
        except Refused:
            continue
        except Failed as error:
            fault = fault or str(error)
    message = _("Neither DSpace's REST API nor OAI-PMH answers at this address.")
    raise Unavailable(f"{message} {fault}".strip())


def check_secrecy(given: str, service: Service, account: Account) -> None:
    """The password goes only where its owner has sent it."""
    if service.kind != "rest":
        raise Unavailable(_("OAI-PMH has no accounts. Leave out --user."))
    secured = origin(given)[1:] == (origin(service.url)[1], 80)
    if origin(service.url) != origin(given) and not (secured and origin(service.url)[2] == 443):
        message = _(
            "The REST API is at another host. To sign in there, import %(url)s.", url=service.url
        )
        raise Unavailable(message)
    if not (origin(service.url)[0] == "https" or is_loopback(service.url) or account.allow_http):
        raise Unavailable(
            _("Anyone on the way could read the password. Use https://, or add --allow-http.")
        )


def _plain(url: str) -> str:
    """Without a fragment or a request, but with any argument that belongs to a base URL."""
    parts = urlsplit(url)
    kept = {name: value for name, value in parse_qsl(parts.query) if name not in _OAI_ARGUMENTS}
    return with_query(parts._replace(query="", fragment="").geturl(), kept)


def _json(answer: Answer) -> tuple[str, dict[str, Any]]:
    return answer.url, read_json(answer) if "json" in answer.headers.get("Content-Type", "") else {}


def _rest(client: Client, url: str) -> Service | None:
    url, root = client.fetch(url, _json)
    links = root.get("_links")
    if "dspaceVersion" in root or (
        isinstance(links, dict) and {"items", "communities"} <= {*links}
    ):
        return Service("rest", url.partition("?")[0].rstrip("/"))
    return None


def _configured(client: Client, url: str) -> Service | None:
    """DSpace's pages say where their API is."""
    rest = client.fetch(url, _json)[1].get("rest")
    if isinstance(rest, dict) and isinstance(base := rest.get("baseUrl"), str):
        return _rest(client, client.onward(url, f"{base.rstrip('/')}/api"))
    return None


def _oai(client: Client, url: str) -> Service | None:
    def read(answer: Answer) -> Service | None:
        with suppress(Invalid):
            if local_name(parse_xml(answer.whole().lstrip(), url)) == "OAI-PMH":
                return Service("oai", _plain(answer.url))
        return None

    return client.fetch(with_query(url, {"verb": "Identify"}), read)
