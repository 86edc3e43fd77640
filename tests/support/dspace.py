"""An invented DSpace, which answers as the REST contract says."""

import base64
import hashlib
import json
from dataclasses import dataclass, field
from itertools import count
from urllib.parse import parse_qs
from uuid import uuid4

from solander.transfer.live.signing_in import Account

from .standin import Reply, StandIn

ADMIN = Account("admin@old.example", "pass wörd&=1")
MEMBER = Account("member@old.example", "another word")
TOKEN_LIFE = 1800


def read(group, start=None, end=None, description=None, action="READ"):
    """Without a group, it is for one person."""
    dates = {"startDate": start, "endDate": end}
    return {"group": group, "action": action, "description": description, **dates}


@dataclass
class Thing:
    type: str
    name: str | None
    metadata: dict = field(default_factory=dict)  # texts, or dicts as the API has them
    handle: str | None = None
    links: dict = field(default_factory=dict)
    policies: list = field(default_factory=lambda: [read("Anonymous")])
    facts: dict = field(default_factory=dict)
    content: bytes = b""
    uuid: str = field(default_factory=lambda: str(uuid4()))

    @property
    def is_open(self):
        return any(
            (one["group"], one["action"]) == ("Anonymous", "READ")
            and (one["startDate"] or "") < "2030"
            for one in self.policies
        )


class DSpace(StandIn):
    """Its own pages hold two things each."""

    def __init__(self):
        super().__init__()
        self.things, self.tokens, self._numbers = {}, {}, count(1)
        self.hidden, self.embeds, self.special = {"dc.description.provenance"}, True, []
        self.csrf, self.page_size = str(uuid4()), 2
        self.community = self.place("community", "Faculty")
        self.collection = self.place("collection", "Articles", self.community)

    def _add(self, thing):
        self.things[thing.uuid] = thing
        return thing

    def place(self, kind, name, parent=None, metadata=None):
        handle, metadata = f"2099/{next(self._numbers)}", {"dc.title": [name], **(metadata or {})}
        return self._add(Thing(kind, name, metadata, handle, {"parentCommunity": parent}))

    def item(self, title="A title", metadata=None, *, policies=None, mapped=(), **facts):
        metadata = {"dc.title": [title] if title else [], **(metadata or {})}
        links = {"owningCollection": self.collection, "mappedCollections": [*mapped], "bundles": []}
        item = Thing("item", title, metadata, f"2099/{next(self._numbers)}", links)
        item.policies = item.policies if policies is None else policies
        item.facts = {"discoverable": True, "withdrawn": False, **facts}
        item.facts.setdefault("inArchive", not item.facts["withdrawn"])
        return self.touch(self._add(item))

    def touch(self, item, metadata=None, **facts):
        item.metadata |= metadata or {}
        item.facts |= {
            "lastModified": f"2024-01-01T00:00:00.{next(self._numbers):03}+00:00",
            **facts,
        }
        return item

    def file(
        self, item, name, content=None, *, bundle="ORIGINAL", policies=None, primary=False, **more
    ):
        bundles, content = item.links["bundles"], content or f"the text of {name}".encode()
        if bundle not in [one.name for one in bundles]:
            links = {"bitstreams": [], "primaryBitstream": None}
            bundles.append(self._add(Thing("bundle", bundle, links=links)))
        holder = next(one for one in bundles if one.name == bundle)
        file = Thing("bitstream", name, {"dc.title": [name], **more.get("metadata", {})})
        file.content, algorithm = content, more.get("algorithm", "MD5")
        file.policies = file.policies if policies is None else policies
        value = hashlib.new(algorithm.replace("-", ""), content).hexdigest()
        file.facts = {
            "sizeBytes": len(content),
            "checkSum": {"checkSumAlgorithm": algorithm, "value": value},
            "sequenceId": 100 + next(self._numbers),
        }
        holder.links["bitstreams"].append(self._add(file))
        holder.links["primaryBitstream"] = file if primary else holder.links["primaryBitstream"]
        self.touch(item)
        return file

    def answer(self, request):
        if not request.path.startswith("/server/api"):
            return Reply(200, b"<!doctype html><ds-app></ds-app>", {"Content-Type": "text/html"})
        user, ends = self.tokens.get(request.headers.get("Authorization"), (None, 0))
        user = user if ends > self.now else None  # a lapsed token counts as none
        match request.path.removeprefix("/server/api").strip("/").split("/"):
            case [""]:
                return Reply(200, {"dspaceVersion": "DSpace 7.6", "_links": {}})
            case ["authn", *rest]:
                return self._authn(request, user, rest)
            case ["authz", "resourcepolicies", *rest]:
                return self._policies(request, user, rest)
            case ["discover", "search", "objects"]:
                return self._search(request, user)
            case ["core", "items"] if user != ADMIN:
                return _refusal(user)
            case ["core", name]:
                kind = {"communities": "community"}.get(name, name[:-1])
                listed = [one for one in self._all(kind, user) if one.facts.get("inArchive", True)]
                return Reply(200, self._page(name, listed, user, request, request.all("embed")))
            case ["core", _kind, uuid, *link] if uuid in self.things:
                return self._one(request, user, self.things[uuid], *link)
        return Reply(404)

    def _authn(self, request, user, rest):
        if rest == ["status", "specialGroups"]:
            return Reply(200, self._page("specialGroups", self.special, user, request))
        if rest == ["status"]:
            return Reply(200, {"okay": True, "authenticated": bool(user)}, self._csrf())
        sent = request.headers.get("X-XSRF-TOKEN"), request.headers.get("Cookie")
        if sent != (self.csrf, f"DSPACE-XSRF-COOKIE={self.csrf}"):
            return Reply(403, {}, self._csrf())
        if form := parse_qs(request.body):
            given = Account(form["user"][0], form.get("password", [""])[0])
            user = given if given in (ADMIN, MEMBER) else None
        if not user:
            return Reply(401)
        claims = json.dumps({"exp": self.now + TOKEN_LIFE}).encode()
        token = f"Bearer e30.{base64.urlsafe_b64encode(claims).decode().strip('=')}.{uuid4()}"
        self.tokens[token], self.csrf = (user, self.now + TOKEN_LIFE), str(uuid4())
        return Reply(200, b"", {"Authorization": token, **self._csrf()})

    def _csrf(self):
        cookie = f"DSPACE-XSRF-COOKIE={self.csrf}; Path=/server"
        return {"DSPACE-XSRF-TOKEN": self.csrf, "Set-Cookie": cookie}

    def _policies(self, request, user, rest):
        if user != ADMIN:
            return _refusal(user)
        uuid = request.get("uuid") or rest[0][:36]
        policies = []
        for number, one in enumerate(self.things[uuid].policies):
            facts = {**one, "id": f"{uuid}-{number}", "uuid": ""}
            group = (name := facts.pop("group")) and Thing("group", name, uuid="g")
            policies.append(Thing("resourcepolicy", None, links={"group": group}, facts=facts))
        if rest[-1] == "group":
            return self._one(request, user, policies[int(rest[0][37:])], "group")
        return Reply(
            200, self._page("resourcepolicies", policies, user, request, request.all("embed"))
        )

    def _all(self, kind, user):
        return [one for one in self.things.values() if one.type == kind and _may(user, one)]

    def _search(self, request, user):
        everything = user == ADMIN and request.get("configuration") == "administrativeView"
        items = [
            one
            for one in self._all("item", user)
            if everything or (one.facts["discoverable"] and one.facts["inArchive"])
        ]
        if scope := request.get("scope"):
            items = [one for one in items if one.links["owningCollection"].uuid == scope]
        page = self._page("objects", items, user, request)
        hits = page["_embedded"]["objects"]
        hits[:] = [{"_embedded": {"indexableObject": hit}} for hit in hits]
        return Reply(200, {"_embedded": {"searchResult": page, "facets": []}})

    def _one(self, request, user, thing, link=""):
        described = thing.type == "bitstream" and link != "content"
        if not (_may(user, thing) or thing.facts.get("withdrawn") or described):
            return _refusal(user)
        if link == "content":
            return Reply(200, thing.content)
        found, embeds = thing.links[link] if link else thing, request.all("embed")
        if isinstance(found, list):
            return Reply(200, self._page(link, found, user, request, embeds))
        return Reply(200, self._json(found, user, embeds)) if found else Reply(204)

    def _page(self, name, things, user, request=None, embeds=()):
        things = [one for one in things if one.type != "bundle" or _may(user, one)]
        number, size = int(request.get("page", 0)) if request else 0, self.page_size
        shown = [self._json(one, user, embeds) for one in things[number * size :][:size]]
        totals = {"totalElements": len(things), "totalPages": -(-len(things) // size)}
        return {
            "_embedded": {name: shown},
            "page": {"number": number, "size": size, **totals},
            "_links": {"next": {"href": self.url + (request.target if request else "")}},  # a loop
        }

    def _json(self, thing, user, embeds):
        metadata = {}
        for name, values in thing.metadata.items():
            values = [one if isinstance(one, dict) else {"value": one} for one in values]
            blank = {"language": None, "authority": None, "confidence": -1}
            values = [{**blank, "place": at, **one} for at, one in enumerate(values)]
            if user != ADMIN:
                closed = name in self.hidden or thing.facts.get("withdrawn")
                values = [one for one in values if not (closed or one.get("securityLevel"))]
            metadata |= {name: values} if values else {}
        names = {name: getattr(thing, name) for name in ("uuid", "type", "name", "handle")}
        body = {**names, "id": thing.uuid, "metadata": metadata, **thing.facts}
        for name in {one.partition("/")[0] for one in embeds if self.embeds} & thing.links.keys():
            deeper = [one.partition("/")[2] for one in embeds if one.startswith(f"{name}/")]
            found = thing.links[name]
            body.setdefault("_embedded", {})[name] = (
                self._page(name, found, user, None, deeper)
                if isinstance(found, list)
                else found and self._json(found, user, deeper)
            )
        return body


def _may(user, thing):
    return user == ADMIN or thing.is_open


def _refusal(user):
    return Reply(403 if user else 401, {"message": "Access is denied"})
