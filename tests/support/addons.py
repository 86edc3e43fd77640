"""Repositories with add-ons, and the example package as pip installs it."""

import shutil
import subprocess
import sys
from contextlib import contextmanager
from textwrap import dedent

import app as application
from solander.addon import loading
from solander.store.folder import data_folder

from .repo import ROOT


def write(repo, files):
    for name, text in files.items():
        path = repo.path / "addons" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(dedent(text).lstrip("\n"), encoding="utf-8")


@contextmanager
def starter(repo):
    """Yields a function that writes add-ons and starts the application anew."""

    def start(files=None):
        write(repo, files or {})
        loading.unload()
        repo.app = application.create_app(data_folder())
        return repo

    try:
        yield start
    finally:
        loading.unload()


def switch(repo, name):
    """Presses its button."""
    page = repo.client("admin").get("/admin/addons")
    return page.submit(selector=f'[data-addon="{name}"] form')


def install_player(folder):
    """Offline. Returns the folder to put on Python's path."""
    source = shutil.copytree(ROOT / "examples" / "player", folder / "source")
    offline = ["--no-index", "--no-build-isolation", "--no-deps", "--disable-pip-version-check"]
    line = [sys.executable, "-m", "pip", "install", "-q", *offline, "--target", folder / "site"]
    subprocess.run([*line, source], check=True, timeout=120)
    return folder / "site"
