import random
import socket
import ssl
import time
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from email import message_from_bytes, policy
from ipaddress import ip_address

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from solander.access.system import SYSTEM
from solander.content.accounts.enrolment import invite
from solander.content.mail.addresses import is_address
from solander.content.mail.outbox import WAITS, post, waiting
from solander.store.database import run
from solander.store.models import Job
from tests.support.mail import SITE, collect, configure, path_in, send_all

pytestmark = pytest.mark.filterwarnings("ignore:Session.login_data", "ignore:Requiring AUTH")


class Inbox:
    def __init__(self):
        self.received, self.answer = [], "250 OK"

    async def handle_DATA(self, _server, _session, envelope):  # noqa: N802
        if self.answer.startswith("250"):
            self.received.append(envelope)
        return self.answer


def certificate(path, address):
    key, today = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name = x509.Name.from_rfc4514_string("CN=Test")
    span = today - timedelta(1), today + timedelta(1)
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, *span)
    names = x509.SubjectAlternativeName([x509.IPAddress(ip_address(address))])
    signed = builder.add_extension(names, critical=False).sign(key, hashes.SHA256())
    pem = serialization.Encoding.PEM
    private = key.private_bytes(
        pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    path.write_bytes(signed.public_bytes(pem) + private)
    return path


@contextmanager
def smtp(security="none", pem=None):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    options = {}
    if pem:
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(pem)
        options = {
            "ssl_context" if security == "tls" else "tls_context": context,
            "auth_required": True,
            "auth_require_tls": security != "tls",
            "authenticator": lambda *given: AuthResult(
                success=tuple(given[-1]) == (b"site", b"sesame"), handled=False
            ),
        }
        configure(mail_user="site", mail_password="sesame")
    server = Controller(Inbox(), "127.0.0.1", port, server_hostname="localhost", **options)
    server.start()
    configure(site_url=SITE, mail_host="127.0.0.1", mail_port=port, mail_security=security)
    try:
        yield server.handler
    finally:
        server.stop()


def send():
    post("ada@example.org", "Grüße", "Ein Text, schön.")
    send_all()
    return " ".join(letter.error for letter in waiting(SYSTEM, 10))


@pytest.mark.parametrize("security", ["starttls", "tls"])
def test_encrypted_mail_needs_a_trusted_certificate_and_the_password(repo, tmp_path, security):
    pem = certificate(tmp_path / "server.pem", "127.0.0.1")
    with smtp(security, pem) as inbox:
        assert "CERTIFICATE_VERIFY_FAILED" in send()
        configure(mail_ca_file=pem, mail_password="wrong")
        assert "535" in send()
        configure(mail_password="sesame")
        send()
    [envelope] = inbox.received
    message = message_from_bytes(envelope.content, policy=policy.default)
    assert (envelope.mail_from, envelope.rcpt_tos) == (
        "noreply@repository.example.org",
        ["ada@example.org"],
    )
    assert (message["Subject"], message.get_content().strip()) == (
        "Solander: Grüße",
        "Ein Text, schön.",
    )


def test_a_certificate_for_another_host_is_refused(repo, tmp_path):
    with smtp("starttls", pem := certificate(tmp_path / "other.pem", "127.0.0.2")) as inbox:
        configure(mail_ca_file=pem)
        assert ("mismatch" in send(), inbox.received) == (True, [])


def test_nothing_falls_back_to_plain_text(repo):
    with smtp() as inbox:
        configure(mail_security="starttls")
        assert "STARTTLS" in send()
        configure(mail_security="none", mail_user="site")
        assert "never sent unencrypted" in send()
    assert inbox.received == []


def test_a_failure_backs_off_is_shown_and_can_be_sent_again(repo):
    admin = repo.client("admin")
    with smtp() as inbox:
        inbox.answer = "451 Mailbox <busy>"
        invite(SYSTEM, "new@example.org")
        for wait in WAITS:
            send_all()
            assert Job.get().due - time.time() == pytest.approx(wait, abs=25)
            run("UPDATE job SET due = 1")
        send_all()
        assert "1 message could not be sent" in admin.get("/admin/people").text("main")
        page = admin.get("/admin/mail")
        assert "451 Mailbox <busy>" in page.text("[data-letter]")
        assert "Given up after 7 attempts" in page.text("[data-letter]")
        inbox.answer = "250 OK"
        page.submit(press="retry")
        send_all()
    [envelope] = inbox.received
    path = path_in(message_from_bytes(envelope.content, policy=policy.default))
    assert (repo.client().get(path).status, run("SELECT * FROM letter")) == (200, [])


def test_a_test_message_can_be_sent_or_discarded(repo):
    page = repo.client("admin").get("/admin/mail")
    page.submit(press="test").submit(press="discard").submit(press="test")
    assert [message["To"] for message in collect()] == ["admin@example.org"]


def test_any_text_stays_text_in_headers(repo):
    dice = random.Random(7)
    pieces = [
        "\r\nBcc: x@example.org",
        "=?utf-8?q?=0ABcc:_y?=",
        "é",
        '"',
        "<a@b>",
        ",",
        "\u2028",
        "w" * 9,
    ]
    for _ in range(25):
        name, subject = ("x" + "".join(dice.choices(pieces, k=dice.randint(1, 3))) for _ in "ab")
        configure(site_name=name[:24])
        post("ada@example.org", subject, "Text")
        [message] = collect()
        assert message["Subject"] == " ".join(f"{name[:24].strip()}: {subject}".split())
        assert [one.addr_spec for one in message["From"].addresses] == ["noreply@localhost"]
        assert (len(message), message["Bcc"]) == (9, None)


def test_an_address_is_one_mailbox():
    good = ["o'neil+x@mail.example.org", "zoë@bücher.example", "root@localhost"]
    bad = [
        "a,b@example.org",
        "a@b\n",
        '"a"@b',
        "=?utf-8?q?a=40b?=@c",
        "a@b;c",
        "a@",
        "a" * 260 + "@b",
    ]
    assert [text for text in good + bad if is_address(text)] == good
