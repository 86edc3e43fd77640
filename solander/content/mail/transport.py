"""Hands one message to the SMTP server, or to a folder until one is set."""

import smtplib
import ssl
from datetime import UTC, datetime
from email import policy
from email.header import Header
from email.message import EmailMessage
from email.utils import format_datetime, formataddr
from pathlib import Path
from urllib.parse import urlsplit

from solander.errors import SolanderError
from solander.messages import N_, _
from solander.site import Site, current_site
from solander.site.settings import setting
from solander.store.folder import data_folder
from solander.store.mail import Letter
from solander.store.secrets import secret

from .addresses import is_address

TIME_LIMIT = 30
PORTS = {"starttls": 587, "tls": 465, "none": 25}
_AS_WRITTEN = policy.SMTP.clone(refold_source="none")

setting("mail.host", "", N_("The SMTP server. While this is empty, mail goes to a folder."))
setting(
    "mail.port",
    0,
    N_("Its port. 0 stands for the usual one: 587, 465 or 25."),
    check=lambda port, _site: "" if port < 65536 else _("A port is at most 65535."),
)
setting(
    "mail.security",
    "starttls",
    N_("How mail to the server is encrypted: starttls, tls or none."),
    check=lambda word, _site: "" if word in PORTS else _("Choose starttls, tls or none."),
    choices=dict.fromkeys(PORTS, ""),
)
setting("mail.ca_file", "", N_("A file of certificates to trust in place of the system's."))
setting("mail.user", "", N_("The user name for the SMTP server, if it wants one."))
setting("mail.password", "", N_("The password for the SMTP server."), secret=True)
setting(
    "mail.from",
    "",
    N_("The sender's address. While this is empty, it is noreply at the site's host."),
    check=lambda text, _site: "" if not text or is_address(text) else _("Give one email address."),
)


def mail_folder() -> Path:
    return data_folder().path / "mail"


def deliver(letter: Letter, text: str) -> None:
    site = current_site()
    message = _envelope(site, letter)
    if not (host := site.setting("mail.host")):
        message.set_content(text, cte="8bit")  # so that a link can be copied from an editor
        return _write(letter, message)
    message.set_content(text, cte="quoted-printable")
    try:
        return _send(site, message, letter.recipient)
    except (OSError, UnicodeError) as error:  # smtplib's and ssl's errors are OSErrors
        raise SolanderError(f"{host}: {_cause(error)}") from error


def _sender(site: Site) -> str:
    own = f"noreply@{urlsplit(site.setting('site.url')).hostname or 'localhost'}"
    return site.setting("mail.from") or (own if is_address(own) else "noreply@localhost")


def _envelope(site: Site, letter: Letter) -> EmailMessage:
    sender, name = _sender(site), " ".join(site.setting("site.name").split())
    message = EmailMessage(_AS_WRITTEN)
    if _is_plain(name) and sender.isascii():
        message.set_raw("From", formataddr((name, sender)))
    else:
        message.set_raw("From", f"{_encoded(name)} <{sender}>")
    subject = " ".join(letter.subject.split())
    message.set_raw("Subject", subject if _is_plain(subject) else _encoded(subject))
    message["To"] = letter.recipient
    message["Date"] = format_datetime(datetime.now(UTC))
    message.set_raw("Message-ID", f"<{letter.uuid}@{sender.partition('@')[2]}>")
    message["Auto-Submitted"] = "auto-generated"
    return message


def _is_plain(text: str) -> bool:
    """Text that looks encoded must be encoded, or it could be decoded into a line break."""
    return text.isascii() and text.isprintable() and "=?" not in text and len(text) < 200


def _encoded(text: str) -> str:
    return Header(text, "utf-8", header_name="Subject").encode()


def _write(letter: Letter, message: EmailMessage) -> None:
    mail_folder().mkdir(mode=0o700, exist_ok=True)
    path = mail_folder() / f"{letter.created[:19].replace(':', '')}-{letter.uuid}.eml"
    partial = path.with_suffix(".partial")
    partial.write_bytes(message.as_bytes(policy=_AS_WRITTEN.clone(utf8=True)))
    partial.replace(path)


def _send(site: Site, message: EmailMessage, recipient: str) -> None:
    host, security, user = (site.setting(f"mail.{key}") for key in ("host", "security", "user"))
    if user and security == "none":
        raise SolanderError(_("A password is never sent unencrypted. Change mail.security."))
    port = site.setting("mail.port") or PORTS[security]
    own = _sender(site).partition("@")[2].encode("idna").decode()
    server = (
        smtplib.SMTP_SSL(host, port, own, timeout=TIME_LIMIT, context=_trust(site))
        if security == "tls"
        else smtplib.SMTP(host, port, own, timeout=TIME_LIMIT)
    )
    with server:
        if security == "starttls":
            server.starttls(context=_trust(site))
        if user:
            server.login(user, secret("mail.password"))
        server.send_message(message, _sender(site), [recipient])


def _trust(site: Site) -> ssl.SSLContext:
    path = site.setting("mail.ca_file")
    try:
        return ssl.create_default_context(cafile=path or None)
    except OSError as error:
        raise SolanderError(f"mail.ca_file, {path}: {error.strerror}") from error


def _cause(error: Exception) -> str:
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        error = smtplib.SMTPResponseException(*next(iter(error.recipients.values())))
    if isinstance(error, smtplib.SMTPResponseException):
        words = error.smtp_error
        text = words.decode(errors="replace") if isinstance(words, bytes) else words
        return f"{error.smtp_code} {text}"
    if isinstance(error, UnicodeError):  # its own text would quote the password
        return _("The host, the user name or the password has a character that SMTP cannot carry.")
    return str(error)
