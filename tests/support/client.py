"""A browser without JavaScript: it reads pages and sends their forms."""

import io

from lxml import html
from werkzeug.datastructures import MultiDict

PARTIAL = {"HX-Request": "true", "HX-Request-Type": "partial"}


def text_of(element):
    return " ".join(element.text_content().split())


class Page:
    def __init__(self, client, response):
        self.client, self.response = client, response
        self.status, self.headers = response.status_code, response.headers
        self.url = response.request.full_path.removesuffix("?")
        self.html = response.get_data().decode(errors="replace")
        is_html = response.mimetype == "text/html" and self.html.strip()
        self.root = html.document_fromstring(self.html if is_html else "<p></p>")

    def all(self, selector):
        return self.root.cssselect(selector)

    def one(self, selector):
        [element] = self.all(selector)
        return element

    def texts(self, selector):
        return [text_of(element) for element in self.all(selector)]

    def text(self, selector="body"):
        return text_of(self.one(selector))

    def attributes(self, name, selector=None):
        return [element.get(name) for element in self.all(selector or f"[{name}]")]

    @property
    def total(self):
        return int(self.one("[data-total]").get("data-total"))

    def submit(
        self,
        changes=None,
        *,
        press=None,
        files=None,
        selector="main form, form.editor",
        headers=None,
    ):
        """`press` is the value of a button other than Save."""
        form = self.all(selector)[0]
        data = MultiDict([(name, value.replace("\n", "\r\n")) for name, value in _values(form)])
        for name, value in (changes or {}).items():
            assert name in form.inputs, f"the form has no {name}"
            data.setlist(name, value if isinstance(value, list) else [value])
        if press:
            [data["do"]] = [
                b.get("value")
                for b in form.cssselect("button[name=do]")
                if b.get("value").startswith(press)
            ]
        for name, (filename, content) in (files or {}).items():
            data[name] = (io.BytesIO(content), filename)
        return self.client.post(form.get("action") or self.url, data, headers)


def _values(form):
    for name, value in form.form_values():
        # As browsers do: an <input> cannot hold a line break.
        is_input = form.cssselect(f'input[name="{name}"]') if "\n" in value else ()
        yield name, value.replace("\n", "") if is_input else value


class Client:
    def __init__(self, app):
        self.http = app.test_client()

    def get(self, url, headers=None):
        return Page(self, self.http.get(url, headers=headers))

    def fragment(self, url):
        return self.get(url, PARTIAL)

    def post(self, url, data=None, headers=None):
        return Page(self, self.http.post(url, data=data, headers=headers, follow_redirects=True))

    def token(self):
        return self.get("/login").attributes("value", "[name=csrf_token]")[0]

    def sign_in(self, email, password):
        return self.get("/login").submit({"email": email, "password": password})

    def found(self, query):
        page = Page(self, self.http.get("/search", query_string={"query": query}))
        assert page.status == 200
        return page.attributes("data-item")
