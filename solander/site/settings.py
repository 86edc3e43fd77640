"""Every setting, declared once with its default and its help."""

import re
from collections.abc import Callable
from typing import Any

from solander.errors import NotFound
from solander.messages import N_, _
from solander.registry import Option, OptionValue, Registry

settings: Registry[Option] = Registry("setting")


def setting(
    key: str,
    default: OptionValue,
    help: str,
    *,
    least: int = 0,
    secret: bool = False,
    check: Callable[[Any, Any], str] | None = None,
) -> Option:
    return settings.add(key, Option(key, default, help, least, secret=secret, check=check))


def find_setting(key: str) -> Option:
    if key not in settings:
        known = ", ".join(sorted(settings))
        raise NotFound(
            _("There is no setting “%(key)s”. There are: %(known)s.", key=key, known=known)
        )
    return settings[key]


setting("site.name", "Solander", N_("The name in the header and in page titles."))
setting(
    "site.url",
    "",
    N_(
        "The site's public address, such as https://repository.example.org. Links in mail"
        " begin with it."
    ),
    check=lambda url, _site: (
        ""
        if re.fullmatch(r"(https?://[^/\s?#@]+/?)?", url)
        else _("Give http:// or https:// and a host, with no path.")
    ),
)
setting("site.description", "", N_("The introduction on the home page."))
setting("site.notice", "", N_("A line shown at the top of every page."))
setting(
    "site.languages",
    ("en",),
    N_("Whose values to show, in this order, when a field has none in the reader's language."),
)
setting("handle.prefix", "123456789", N_("The prefix of new handles."))
setting(
    "metadata.hidden",
    (
        "dc.description.provenance",
        "person.email",
        "person.birthDate",
        "oairecerif.person.gender",
        "miur.person.cf",
    ),
    N_("Fields that only an item's editors see, unless a box shows them."),
)
setting("metadata.trusted_group", "Trusted", N_("The group that sees values of level 1."))
setting("layout.subtype_field", "dc.type", N_("The field whose first value selects a subtype."))
setting("orcid.url", "https://orcid.org", N_("Where ORCID iDs link to."))
setting("uploads.max_megabytes", 1000, N_("The most that one form may upload."), least=1)
setting("limits.enabled", True, N_("Limits requests by address. Switch it off for load tests."))
