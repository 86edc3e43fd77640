"""CAS, versions 2 and 3: the browser brings a ticket, and the server says whose it is."""

from urllib.parse import urlencode

from solander.addon import (
    N_,
    Identity,
    Invalid,
    RedirectMethod,
    SignInFailed,
    Trip,
    Unavailable,
    check_provider_url,
    parse_xml,
    request,
    setting,
    sign_in_method,
)

CAS = "{http://www.yale.edu/tp/cas}"

setting("signin.cas.url", "", N_("The server's address, without /login."), check=check_provider_url)
setting("signin.cas.validate_path", "/p3/serviceValidate", N_("For CAS 2, /serviceValidate."))
setting("signin.cas.email_attribute", "mail", N_("The attribute with the email address."))
setting("signin.cas.name_attribute", "displayName", N_("The attribute with the full name."))
setting("signin.cas.email_domain", "", N_("Makes user@domain the address of those who have none."))


@sign_in_method("cas", label="CAS")
class Cas(RedirectMethod):
    def begin(self, trip: Trip) -> str:
        return f"{self._server}/login?{urlencode({'service': _service(trip)})}"

    def finish(self, trip: Trip) -> Identity:
        user, attributes = read_answer(self._validate(trip))
        email, name = (
            attributes.get(self.setting(f"{part}_attribute").lower(), [""])[0]
            for part in ("email", "name")
        )
        if not email and (domain := self.setting("email_domain")):
            email = f"{user}@{domain}"
        return Identity(self._server, user, email, name, attributes)

    @property
    def _server(self) -> str:
        return str(self.needed("url")).rstrip("/")

    def _validate(self, trip: Trip) -> bytes:
        import requests

        if not (ticket := request.args.get("ticket")):
            raise SignInFailed(cause="no ticket")
        try:
            answer = requests.get(
                f"{self._server}/{self.setting('validate_path').lstrip('/')}",
                params={"service": _service(trip), "ticket": ticket},
                timeout=self.site.setting("signin.timeout"),
                allow_redirects=False,
            )
        except requests.RequestException as error:  # its text would hold the ticket
            raise Unavailable(f"{self._server}: {type(error).__name__}") from error
        if answer.status_code != 200:
            raise Unavailable(f"{self._server} answered {answer.status_code}")
        return answer.content


def _service(trip: Trip) -> str:
    """A ticket is good for one service only, so the state in it ties the ticket to a browser."""
    return f"{trip.callback}?{urlencode({'state': trip.state})}"


def read_answer(xml: bytes) -> tuple[str, dict[str, list[str]]]:
    """The user, and their attributes by names in lower case."""
    try:
        root = parse_xml(xml, "CAS")
    except Invalid as error:
        raise Unavailable(error) from error
    if root.tag != f"{CAS}serviceResponse" or len(root) != 1:
        raise Unavailable("the answer is not one of CAS")
    [outcome] = root
    if outcome.tag != f"{CAS}authenticationSuccess":
        raise SignInFailed(cause=f"the server refused the ticket: {outcome.get('code')}")
    attributes: dict[str, list[str]] = {}
    for one in outcome.iterfind(f"{CAS}attributes/*"):
        name = str(one.tag).rpartition("}")[2].lower()
        attributes.setdefault(name, []).append((one.text or "").strip())
    return outcome.findtext(f"{CAS}user", "").strip(), attributes
