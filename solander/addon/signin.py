"""Ways of signing in."""

from solander.access.methods import (
    Identity,
    OwnAccount,
    PasswordMethod,
    RedirectMethod,
    SignInFailed,
    Trip,
    Unavailable,
    check_provider_url,
    sign_in_method,
)
from solander.access.signin import account_with_password
from solander.errors import Invalid
from solander.formats.xml import parse_xml
from solander.ui.origin import from_trusted_proxy, site_origin

__all__ = [
    "Identity",
    "Invalid",
    "OwnAccount",
    "PasswordMethod",
    "RedirectMethod",
    "SignInFailed",
    "Trip",
    "Unavailable",
    "account_with_password",
    "check_provider_url",
    "from_trusted_proxy",
    "parse_xml",
    "sign_in_method",
    "site_origin",
]
