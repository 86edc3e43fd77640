"""One person's Chromium."""

import re

from playwright.sync_api import expect

from solander.sample.catalogue import uuid_of

from .repo import PASSWORD, ROOT

AXE = (ROOT / "static" / "vendor" / "axe-core" / "axe.min.js").read_text()
RULES = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]

expect.set_options(timeout=15_000)


class Visitor:
    def __init__(self, browser, url, *, javascript=True, width=1280, scheme="light", refusals=()):
        """Chromium logs each 4xx answer as an error; `refusals` are those that are expected."""
        size = {"width": width, "height": 800}
        context = browser.new_context(
            base_url=url, java_script_enabled=javascript, viewport=size, color_scheme=scheme
        )
        context.set_default_timeout(15_000)
        self.page, self.errors, self.loads = context.new_page(), [], []
        self._refusals = [f"status of {status}" for status in refusals]
        self.page.on("console", self._log)
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("load", lambda page: self.loads.append(page.url))

    def _log(self, message):
        if message.type in ("error", "warning") and not any(
            one in message.text for one in self._refusals
        ):
            self.errors.append(message.text)

    def open(self, path):
        """A demo key in braces stands for its UUID."""
        self.page.goto(re.sub(r"\{(.+?)\}", lambda key: uuid_of(key[1]), path))
        self.loads.clear()
        return self.page

    def sign_in(self, email):
        self.open("/login")
        self.page.get_by_label("Email address").fill(email)
        self.page.get_by_label("Password").fill(PASSWORD)
        with self.page.expect_navigation():
            self.page.keyboard.press("Enter")

    def box(self, name):
        return self.page.locator(f'[data-box="{name}"]')

    def flaws(self):
        """What axe-core finds, and whether the page is wider than the window."""
        self.page.evaluate(f"window.axe || (() => {{ {AXE} }})()")
        result = self.page.evaluate(
            "rules => axe.run({runOnly: rules, preload: false, iframes: false})", RULES
        )
        found = [
            f"{one['id']}: {node['html'][:160]}"
            for one in result["violations"]
            for node in one["nodes"]
        ]
        too_wide = self.page.evaluate("document.documentElement.scrollWidth > innerWidth")
        return found + ["scrolls sideways"] * too_wide
