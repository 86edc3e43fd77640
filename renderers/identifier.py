"""Identifiers that resolve at a known address."""

import re
from urllib.parse import quote

from solander.addon import FieldContext, _, icon, is_web_address, join, rendering, tag

from .link import mail_link

BASES = {
    "doi": "https://doi.org/",
    "hdl": "https://hdl.handle.net/",
    "scopus": "https://www.scopus.com/authid/detail.uri?authorId=",
    "researcherid": "http://www.researcherid.com/rid/",
    "ror": "https://ror.org/",
}
_ORCID = re.compile(r"\d{4}-\d{4}-\d{4}-\d{3}[\dX]")


@rendering(
    "identifier",
    subtypes=(*BASES, "mailto"),
    needs_subtype=True,
    widget="code",
    example="10.5555/12345678",
)
def identifier(context: FieldContext) -> str:
    text, kind = context.value.text, context.field.subtype
    if kind == "mailto":
        return mail_link(text)
    if kind not in BASES:
        return text
    shown = re.sub(rf"(?i)^({kind}:|(dx\.)?doi\.org/)\s*", "", text)
    packed = "".join(shown.split())
    address = packed if is_web_address(packed) else BASES[kind] + quote(packed, safe="/:;()")
    return tag("a", icon("ror") if kind == "ror" else "", shown, href=address)


@rendering("orcid", widget="code", example="0000-0002-1825-0097")
def orcid(context: FieldContext) -> str:
    found = _ORCID.search(context.value.text)
    key = found[0] if found else context.value.text
    link = tag("a", key, href=f"{context.scene.site.setting('orcid.url').rstrip('/')}/{quote(key)}")
    if not context.item.first("dspace.orcid.authenticated"):
        return link
    return join([link, tag("span", icon("check"), _("Authenticated"), class_="badge")], " ")
