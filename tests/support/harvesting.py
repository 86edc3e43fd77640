"""A harvester, and a clock that tests can move."""

import sys
from datetime import datetime, timedelta
from functools import cache

from lxml import etree
from msgspec.structs import replace

from solander.access.system import SYSTEM
from solander.content.items import save_item
from solander.site import current_site
from solander.store import database, items

from .repo import SAMPLES

NAMESPACES = {
    "o": "http://www.openarchives.org/OAI/2.0/",
    "dc": "http://purl.org/dc/elements/1.1/",
    "dim": "http://www.dspace.org/xmlns/dspace/dim",
    "x": "http://www.lyncode.com/xoai",
    "oaire": "http://namespace.openaire.eu/schema/oaire/",
    "datacite": "http://datacite.org/schema/kernel-4",
}
SCHEMAS = SAMPLES / "oai" / "schemas"


class Clock:
    def __init__(self, monkeypatch, moment="2031-03-01T10:00:00+00:00"):
        self.moment = datetime.fromisoformat(moment)
        real = database.now
        for name, module in list(sys.modules.items()):
            if name.startswith("solander.") and vars(module).get("now") is real:
                monkeypatch.setattr(module, "now", lambda: self.moment.isoformat())

    def tick(self, **span):
        self.moment += timedelta(**span or {"seconds": 5})
        return self.moment.strftime("%Y-%m-%dT%H:%M:%SZ")


class Answer:
    def __init__(self, response):
        assert (response.status_code, response.mimetype) == (200, "text/xml")
        self.root, self.text = etree.fromstring(response.data), response.text

    def all(self, path):
        return self.root.xpath(path, namespaces=NAMESPACES)

    def texts(self, path):
        return [one if isinstance(one, str) else one.text or "" for one in self.all(path)]

    def one(self, path):
        [text] = self.texts(path) or [""]
        return text

    @property
    def error(self):
        return self.one("o:error/@code")

    @property
    def date(self):
        return self.one("o:responseDate")

    @property
    def token(self):
        return self.one("//o:resumptionToken")

    @property
    def headers(self):
        """Each identifier with its datestamp, and whether it is deleted."""
        return [
            (h[0].text, h[1].text, h.get("status") == "deleted") for h in self.all("//o:header")
        ]


class Harvester:
    def __init__(self, repo, path="/oai/request"):
        self.http, self.path = repo.client().http, path

    def ask(self, verb, **arguments):
        query = {name.rstrip("_"): value for name, value in arguments.items()}
        return Answer(self.http.get(self.path, query_string={"verb": verb, **query}))

    def record(self, uuid, prefix="oai_dc"):
        return self.ask("GetRecord", identifier=identifier(uuid), metadataPrefix=prefix)

    def pages(self, verb="ListIdentifiers", prefix="oai_dc", **arguments):
        yield (page := self.ask(verb, metadataPrefix=prefix, **arguments))
        while page.token:
            yield (page := self.ask(verb, resumptionToken=page.token))

    def listed(self, **arguments):
        return [name for page in self.pages(**arguments) for name, *_rest in page.headers]

    def date(self):
        return self.ask("Identify").date


def identifier(uuid):
    return f"oai:localhost:{items.load(uuid).handle}"


def spec(uuid, kind=None):
    node = current_site().tree.nodes[uuid]
    return f"{kind or ('col' if node.is_collection else 'com')}_{node.handle.replace('/', '_')}"


def change(uuid, fields=None, **parts):
    stored = items.load(uuid)
    record = replace(stored.record, metadata={**stored.record.metadata, **(fields or {})}, **parts)
    save_item(SYSTEM, uuid, stored.revision, record, reveal=True)


class _Local(etree.Resolver):
    """As the catalog beside the schemas does."""

    def resolve(self, url, _id, context):
        return self.resolve_filename(str(SCHEMAS / url.rpartition("/")[2]), context)


@cache
def schema():
    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(_Local())
    return etree.XMLSchema(etree.parse(str(SCHEMAS / "all.xsd"), parser))
