"""The real command and real servers, on loopback."""

import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import sync_playwright

SOLANDER = Path(sys.executable).with_name("solander")


def command(data, *arguments, stdin="", program=SOLANDER, cwd=None):
    line = [program, "--data", data, *arguments]
    done = subprocess.run(line, input=stdin, capture_output=True, text=True, cwd=cwd, timeout=120)
    assert "Traceback" not in done.stderr, done.stderr
    return done


@contextmanager
def server(data, *arguments, verb="serve", program=SOLANDER, cwd=None):
    """Yields the running process, with its address as `url`."""
    line = [program, "--data", data, verb, "--port", "0", *arguments]
    with subprocess.Popen(line, stdout=subprocess.PIPE, text=True, cwd=cwd) as process:
        try:
            process.url = re.search(r"http://127\.0\.0\.1:\d+", process.stdout.readline())[0]
            yield process
        finally:
            process.terminate()


@contextmanager
def chromium():
    """The system's if there is one, else the one that Playwright installed."""
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=quiet)
        yield browser
        browser.close()
