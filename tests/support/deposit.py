"""Walks any deposit process over plain HTTP, as a browser without JavaScript would."""

import io
from urllib.parse import unquote

from werkzeug.datastructures import MultiDict

from solander.access.system import SYSTEM
from solander.content.grants import grant
from solander.site.deposit.types import Process
from solander.store import deposits

from .client import Page, _values

# Tried in turn in a field that the page complains of.
GUESSES = (
    "Some text",
    "2020",
    "2020-02-03",
    "1",
    "https://example.org/a",
    "a@example.org",
    "10.1234/a",
)


def depositor(repo, name="student", profile="depositor"):
    """A signed-in client who has the profile in the whole site."""
    grant(SYSTEM, repo.account(name).uuid, profile, "site")
    return repo.client(name)


def publish_process(repo, **steps):
    """Makes these the site's steps, in order. None stands for the shipped step of that name."""
    for name, spec in steps.items():
        if spec:
            repo.publish("step", name, spec)
    repo.publish("process", "standard", Process("Standard", tuple(steps)))


class Walk:
    """`page` is where it stands. Each method that moves returns the new page."""

    def __init__(self, client, collection=None, *, uuid=None):
        self.client = client
        self.open(f"/deposit/{uuid}" if uuid else f"/deposit?collection={collection}")
        self.uuid = uuid or self.page.url.split("/")[2]

    def open(self, url):
        self.page = Page(self.client, self.client.http.get(url, follow_redirects=True))
        return self.page

    @property
    def at(self):
        """Such as "describe/2". None outside the wizard."""
        return next(iter(self.page.attributes("data-page", "#deposit-form")), None)

    @property
    def form(self):
        return self.page.one("#deposit-form")

    @property
    def deposit(self):
        return deposits.load(self.uuid)

    @property
    def problems(self):
        return self.page.texts(".error-summary li")

    def texts(self, field):
        return [value.text for value in self.deposit.work.record.metadata.get(field, ())]

    def name_of(self, label):
        """The name of the input that has this name, or whose label begins so."""
        if label in self.form.inputs:
            return label
        for one in self.form.cssselect("label[for]"):
            if " ".join(one.text_content().split()).startswith(label):
                return self.form.get_element_by_id(one.get("for")).get("name")
        for one in self.form.cssselect("[name][aria-label]"):
            if one.get("aria-label").startswith(label):
                return one.get("name")
        raise AssertionError(f"{self.at} has no input {label}")

    def data(self, changes=None, files=None):
        data = MultiDict(_values(self.form))
        for label, value in (changes or {}).items():
            data.setlist(self.name_of(label), value if isinstance(value, list) else [value])
        for name, (filename, content) in (files or {}).items():
            data[name] = (io.BytesIO(content), filename)
        return data

    def send(self, changes=None, *, go=None, do=None, files=None):
        """Without `go` or `do` it presses Next, or on the last page Submit."""
        data = self.data(changes, files)
        forward = self.page.attributes("value", ".wizard-actions .button-primary")[0]
        data.update({"do": do} if do else {"go": go or forward})
        self.page = self.client.post(self.form.get("action"), data)
        return self.page

    def until(self, step, answers=None):
        """Goes on to a step ("upload") or page ("describe/2"), making up what is demanded.

        `answers` are changes by page.
        """
        for _ in range(100):
            if self.at is None or step in (self.at, self.at.rpartition("/")[0]):
                assert self.page.status == 200, self.page.text("main")
                assert self.at or step is None, f"there is no {step}"
                return self.page
            self._pass((answers or {}).get(self.at))
        raise AssertionError(f"the process does not end: {self.at}")

    def finish(self, answers=None):
        """Submits, and returns the deposit."""
        self.until(None, answers)
        return self.deposit

    def _pass(self, changes):
        self.send(changes)
        for attempt in range(len(GUESSES) + 1):
            if self.page.status != 422:
                return
            mended, files = self._mend(attempt)
            self.send(mended, files=files)
        assert self.page.status != 422, f"stuck on {self.at}: {self.problems}"

    def _mend(self, attempt):
        changes, files = {}, {}
        for link in self.page.attributes("href", ".error-summary a"):
            place = self.form.get_element_by_id(unquote(link[1:]))
            for one in place.cssselect("input[name]:not([type=hidden]), select, textarea"):
                if one.get("type") == "file":
                    files[one.name] = ("work.txt", b"The work itself.")
                elif one.name not in changes:
                    changes[one.name] = _guess(one, attempt)
        if not changes and not files:
            inputs = self.page.attributes("name", "#deposit-form input[type=file][name]")
            files = dict.fromkeys(inputs[:1], ("work.txt", b"The work itself."))
        return changes, files


def _guess(element, attempt):
    if element.tag == "select":
        return next(filter(None, element.value_options), "")
    if element.get("type") in ("radio", "checkbox"):
        return element.get("value", "on")
    return GUESSES[attempt % len(GUESSES)]
