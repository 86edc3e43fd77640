"""Finding the description that a deposit starts from: by its DOI, or in an entry."""

import logging
import re
import time
from urllib.parse import quote

import msgspec

from solander.content.deposits.duplicates import doi_in
from solander.errors import Forbidden, Invalid, Report, invalid
from solander.formats.references.crossref import read_crossref
from solander.formats.references.datacite import read_datacite
from solander.formats.references.reference import Reference
from solander.formats.text import decode_text
from solander.messages import N_, _
from solander.site import Site
from solander.site.settings import setting

log = logging.getLogger(__name__)

LARGEST_ENTRY = 500_000
LARGEST_ANSWER = 10_000_000  # Crossref lists a work's references and all its authors' affiliations


def _check_url(url: str, _site: Site) -> str:
    good = re.fullmatch(r"(https?://[^\s?#@/]+[^\s?#@]*)?", url)
    return "" if good else _("Give an address that begins with http:// or https://, or none.")


setting(
    "lookup.doi",
    False,
    N_("Lets depositors start from a DOI, which is sent to Crossref and DataCite."),
)
setting(
    "lookup.crossref_url",
    "https://api.crossref.org",
    N_("Crossref's REST API. If empty, it is not asked."),
    check=_check_url,
)
setting(
    "lookup.datacite_url",
    "https://api.datacite.org",
    N_("DataCite's REST API. If empty, it is not asked."),
    check=_check_url,
)
setting("lookup.timeout", 10, N_("How many seconds to wait for each of them."), least=1)

_AGENCIES = (
    ("Crossref", "lookup.crossref_url", "works", read_crossref),
    ("DataCite", "lookup.datacite_url", "dois", read_datacite),
)


def look_up(site: Site, text: str) -> Reference:
    if not site.setting("lookup.doi"):
        raise Forbidden(_("This site does not look up DOIs."))
    if not (doi := doi_in(text)):
        raise invalid("doi", _("A DOI looks like 10.1234/abc."))
    failed = []
    for name, key, path, read in _AGENCIES:
        base = site.setting(key).rstrip("/")
        url = f"{base}/{path}/{quote(doi, safe='')}"
        try:
            if base and (answer := _fetch(url, site.setting("lookup.timeout"))) is not None:
                return read(answer)
        except (OSError, UnicodeError, msgspec.DecodeError) as error:
            log.warning("Looking up %r at %s failed: %s", doi, name, error)
            failed.append(name)
    if failed:
        message = _(
            "No usable answer came from %(names)s. Try again later, or go on without it.",
            names=", ".join(failed),
        )
        raise invalid("doi", message)
    raise invalid("doi", _("No record of %(doi)s was found. Check its spelling.", doi=doi))


def _fetch(url: str, seconds: int) -> bytes | None:
    """None if it is unknown there. No redirect is followed: only the two hosts are ever asked."""
    import requests
    from urllib3.exceptions import HTTPError

    deadline, body = time.monotonic() + seconds, bytearray()
    headers = {"User-Agent": "Solander"}
    with requests.get(
        url, headers=headers, timeout=seconds, stream=True, allow_redirects=False
    ) as answer:
        if answer.status_code == 404:
            return None
        if answer.status_code != 200:
            raise OSError(f"status {answer.status_code}")
        try:
            while chunk := answer.raw.read1(1 << 16, decode_content=True):
                body += chunk
                if len(body) > LARGEST_ANSWER or time.monotonic() > deadline:
                    raise OSError("too large or too slow")
        except HTTPError as error:
            raise OSError(error) from error
    return bytes(body)


def text_of(data: bytes, where: str) -> tuple[str, bool]:
    """A file's text, and whether its encoding had to be guessed."""
    _require_small(len(data), where)
    report = Report()
    try:
        return decode_text(data, where, report), bool(report.warnings)
    except Invalid as error:
        raise invalid(where, _("This is not readable text. Export it as UTF-8.")) from error


def read_entries(text: str, where: str) -> list[Reference]:
    """At least one."""
    from solander.formats.references import bibtex, ris  # LaTeX's tables are slow to load

    _require_small(len(text), where)
    text = re.sub(r"\r\n?", "\n", text.lstrip("\ufeff"))
    if ris.BEGINNING.search(text):
        found = ris.read_ris(text)
    elif bibtex.BEGINNING.search(text):
        found = bibtex.read_bibtex(text, where)
    else:
        message = _(
            "This is neither RIS, which begins like “TY  - JOUR”, nor BibTeX, which begins"
            " like “@article{”."
        )
        raise invalid(where, message)
    if not (found := [one for one in found if one.fields().keys() - {"dc.type"}]):
        raise invalid(where, _("There is no entry with a title, an author or a date in this."))
    return found


def _require_small(size: int, where: str) -> None:
    if size > LARGEST_ENTRY:
        message = _(
            "This is more than %(size)d kB. Export only the work that you are depositing.",
            size=LARGEST_ENTRY // 1000,
        )
        raise invalid(where, message)
