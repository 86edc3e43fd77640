"""A program that reads the REST API."""

from solander.access.tokens import create_token

from .repo import PASSWORD

API = "/server/api"


class Api:
    def __init__(self, repo, name=None, *groups):
        """With a name, it has that account's personal token."""
        self.http = repo.app.test_client()
        self.token = create_token(repo.viewer(name, *groups), str(id(self))) if name else ""

    def ask(self, path, method="GET", headers=None, data=None, **query):
        url = path if path.startswith(("http", "/")) else f"{API}/{path}"
        sent = {"Authorization": f"Bearer {self.token}"} if self.token else {}
        options = {"data": data, "query_string": query or None}
        return self.http.open(url, method=method, headers=sent | (headers or {}), **options)

    def get(self, path, **query):
        response = self.ask(path, **query)
        assert response.status_code == 200, response.text
        return response.json

    def status(self, path, **query):
        return self.ask(path, **query).status_code

    def follow(self, resource, link):
        return self.get(resource["_links"][link]["href"])

    def sign_in(self, email, password=PASSWORD):
        csrf = {"X-XSRF-TOKEN": self.ask("security/csrf").headers["DSPACE-XSRF-TOKEN"]}
        response = self.ask("authn/login", "POST", csrf, {"user": email, "password": password})
        self.token = response.headers.get("Authorization", "").removeprefix("Bearer ")
        return response

    def found(self, filters=None, **query):
        """The names of the hits."""
        return hits(self.get("discover/search/objects", **query, **(filters or {})))

    def files(self, item):
        """Its bitstreams, by name."""
        bundles = self.get(f"core/items/{item}/bundles", embed="bitstreams")
        lists = (bundle["_embedded"]["bitstreams"] for bundle in entries(bundles))
        return {file["name"]: file for page in lists for file in entries(page)}


def entries(page):
    [listed] = page["_embedded"].values()
    return listed


def names(page):
    return [one["name"] for one in entries(page)]


def hits(answer):
    found = entries(answer["_embedded"]["searchResult"])
    return [hit["_embedded"]["indexableObject"]["name"] for hit in found]
