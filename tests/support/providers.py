"""Real directories, providers and proxies, on loopback. Everyone in them is invented."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest
import requests

from solander.access.system import SYSTEM
from solander.access.viewer import viewer_of
from solander.content.configuration import change_setting
from solander.store.audit import AuditEntry
from solander.store.database import writing
from solander.store.models import Account

from .client import Page


def configure(settings, prefix=""):
    with writing():
        for key, value in settings.items():
            change_setting(SYSTEM, prefix + key, value)


def enable(method, **settings):
    configure({"signin.methods": ["password", method]})
    configure(settings, f"signin.{method}.")


def groups_of(email):
    return set(viewer_of(Account.get(email=email).uuid).groups)


def entries(action):
    return [entry.detail for entry in AuditEntry.filter(action=action).order_by(AuditEntry.id)]


def who(client):
    return "".join(client.get("/").texts(".account-name"))


def follow(client, url):
    return Page(client, client.http.get(url, follow_redirects=True))


def web(authority=True):
    session = requests.Session()
    session.trust_env, session.verify = False, authority
    return session


def program(name):
    found = shutil.which(name) or shutil.which(name, path="/usr/sbin")
    if not found:
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        stop(f"{name} is not installed. As root on Debian, `make servers` installs it.")
    return found


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def silent_port():
    """Takes connections and never answers."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        yield listener.getsockname()[1]


def certificate(folder, name="server"):
    """Self-signed, and for localhost alone."""
    public, key = folder / f"{name}.pem", folder / f"{name}.key"
    options = "-x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=localhost"
    line = [program("openssl"), "req", *options.split(), "-addext", "subjectAltName=DNS:localhost"]
    subprocess.run([*line, "-out", public, "-keyout", key], check=True, capture_output=True)
    return public, key


@contextmanager
def running(line, port):
    with subprocess.Popen(line) as process:
        try:
            deadline = time.monotonic() + 30
            while not _answers(port):
                assert process.poll() is None, f"{line[0]} stopped"
                assert time.monotonic() < deadline, f"{line[0]} does not listen"
                time.sleep(0.05)
            yield
        finally:
            process.terminate()


def _answers(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def cas_server(folder):
    line = [sys.executable, "-m", "tests.support.cas_server", folder / "cas.sqlite3"]
    root = Path(__file__).parents[2]
    with subprocess.Popen(line, stdout=subprocess.PIPE, text=True, cwd=root) as process:
        try:
            yield f"http://127.0.0.1:{int(process.stdout.readline())}/cas"
        finally:
            process.terminate()
