"""A small repository with a marker in each kind of restricted place."""

from types import SimpleNamespace
from uuid import uuid4

from msgspec.structs import replace

from solander.access.system import SYSTEM
from solander.content import uploads
from solander.content.configuration import change_setting, save_draft
from solander.content.deposits.drafts import begin_deposit, save_work
from solander.content.deposits.submitting import submit
from solander.content.grants import grant
from solander.content.items import save_item, set_withdrawn
from solander.content.metrics import record_metric
from solander.content.tree import create_node
from solander.sample.parts import metadata
from solander.sample.pictures import portrait
from solander.search.follower import catch_up
from solander.site.deposit.types import Block, DepositMapping, Form, FormPage, Stage
from solander.site.documents import Key
from solander.site.layout.types import BoxSpec, Field, FileFilter, Security
from solander.site.queries import Filter, StoredQuery
from solander.store import deposits, items
from solander.store.copies import OPEN, CopyRequest
from solander.store.database import now
from solander.store.derivatives import derived_from
from solander.store.folder import data_folder
from solander.store.jobs import run_next
from solander.store.metrics import Measure
from solander.store.records import Policy, Value
from solander.store.usage import today
from tests.proof import subjects as walked
from tests.support.layouts import box, group, layout, tab
from tests.support.repo import link

# `manager` and `editor` have those profiles for the items' collection, `other` manages another.
VIEWERS = (
    "anonymous",
    "reader",
    "staff",
    "trusted",
    "owner",
    "editor",
    "manager",
    "other",
    "admin",
)
GROUPS = {"staff": ("Staff",), "trusted": ("Trusted",)}
EDITORS = {"owner", "editor", "manager", "admin"}
SIGNED_IN = set(VIEWERS) - {"anonymous"}
METRIC = 987123456

# Who may see each. An administrator can preview an item's page as anyone.
AUDIENCES = {
    "zqbox": {"admin"},
    "zqtab": {"owner", "admin"},
    "zqpolicy": {"staff", "admin"},
    "zqcondition": {"staff", *EDITORS},
    "zqhidden": EDITORS,
    "zqtrusted": {"trusted", "owner", "admin"},
    "zqvalue": {"owner", "admin"},
    "zqmember": {"owner", "admin"},
    "zqboxedfile": {"admin"},
    "zqboxedname": {"admin"},
    "zqembargoed": EDITORS,
    "zqchecksum": EDITORS,
    "zqreason": EDITORS,
    "zqexpired": EDITORS,
    "zqsignedin": SIGNED_IN,
    "zqgroupfile": {"staff", *EDITORS},
    "zqfilename": EDITORS,
    "zqhiddenfile": EDITORS,
    "zqfilevalue": {"owner", "admin"},
    "zqfilefield": EDITORS,
    "zqextracted": EDITORS,
    "zqthumbnail": EDITORS,
    "zqmadepicture": EDITORS,
    "zqmetric": {"admin"},
    "zqwithdrawn": {"manager", "admin"},
    "zqwithdrawnfile": {"manager", "admin"},
    "zqrestricted": {"staff", "editor", "manager", "admin"},
    "zqrestrictedfile": {"staff", "editor", "manager", "admin"},
    "zqunlisted": {"manager", "admin"},  # for those who do not have its address
    "zqrequest": {"owner", "manager", "admin"},
    "zqdraft": {"admin"},
    "zqdraftform": {"manager", "admin"},
    "zqdeposit": {"owner"},
    "zqdepositfile": {"owner"},
    "zqhandedin": {"owner", "manager", "admin"},
    "zqhandedinfile": {"owner", "manager", "admin"},
    "zqhistory": EDITORS,
    "zqpastbox": {"admin"},
    "zqpastlevel": {"owner", "admin"},
}
FIELDS = (
    *("dc.title", "dc.publisher", "dc.rights", "dc.source", "dc.relation", "dc.subject"),
    *("person.email", "dc.contributor.author", "oairecerif.author.affiliation"),
)
DEPOSIT_STEPS = ("questions", "describe", "upload", "access", "creative-commons", "verify")
FAR = Policy(start="2999-01-01")


def _query_box():
    options = {"query": "All", "display": "table", "columns": FIELDS}
    return BoxSpec("query", "QUERY", options=options)


def _layout(*, closed=True):
    """Not `closed`, it is a draft that would show everything."""

    def only(level, **rest):
        return {"level": level, **rest} if closed else {}

    files, contracts = (FileFilter(field="dc.type", value=v) for v in ("!Contract", "Contract"))
    drawn = ("advancedattachment", "attachment", "thumbnail", "preview")
    boxes = (
        box(
            "head",
            *("dc.title", "dc.subject", "dc.description.abstract"),
            group("dc.contributor.author", "oairecerif.author.affiliation"),
            Field("dc.relation.project", rendering="crisref"),
        ),
        box("secret", "dc.publisher", **only("admin")),
        box("staff", "dc.relation", **only("policy", groups=("Staff",))),
        box("when", "dc.source", condition='"Staff" in groups' if closed else ""),
        box("files", *(Field(files=files, rendering=name) for name in drawn)),
        box("contracts", Field(files=contracts, rendering="attachment"), **only("admin")),
        _query_box(),
        BoxSpec("related", "RELATION", options={"query": "All"}),
        BoxSpec(
            "metrics", "METRICS", metrics=("scopusCitation",), security=Security(**only("admin"))
        ),
        BoxSpec("views", "METRICS", metrics=("view", "download")),
        BoxSpec("cite", "TEMPLATE", options={"template": "includes/cite.html"}),
        *(BoxSpec(name.lower(), name) for name in ("VERSIONING", "IIIFVIEWER", "COLLECTIONS")),
    )
    main = tab("main", *(one.name for one in boxes))
    return layout(*boxes, box("notes", "dc.rights"), main, tab("own", "notes", **only("owner")))


def _configure(repo):
    sorts = ("title", *(way + field for field in FIELDS for way in ("", "-")))
    everything = (Filter(("dc.title",), filled=True),)
    query = StoredQuery(
        everything, FIELDS, sorts, searchable=True, highlight=FIELDS, charts=("year",)
    )
    repo.publish("query", "All", query)
    repo.lay_out(_layout())
    for page in ("@home", "@collection"):
        repo.lay_out(layout(_query_box(), BoxSpec("items", "ITEMS")), page)
    change_setting(SYSTEM, "metadata.public_fields", "*")  # so that only the gate stands guard
    change_setting(SYSTEM, "limits.enabled", False)
    change_setting(SYSTEM, "site.url", "http://localhost")
    change_setting(SYSTEM, "embargo.enabled", True)
    save_draft(SYSTEM, Key("layout", "Publication"), _layout(closed=False), None)
    save_draft(SYSTEM, Key("layout", "Patent"), layout(box("b", "dc.title", label="zqdraft")), None)


def _files(repo):
    def file(name, content, *policies, bundle="ORIGINAL", fields=None, **rest):
        content = content if isinstance(content, bytes) else content.encode()
        return replace(repo.file(name, content, bundle, fields), policies=policies, **rest)

    details = {"dc.description": Value("zqfilevalue", level=2), "person.email": "zqfilefield"}
    return [
        file("open.png", portrait("Open"), fields=details),
        file("zqboxedname.txt", "zqboxedfile", fields={"dc.type": "Contract"}),
        file("thesis.txt", "zqembargoed", FAR, reason="zqreason"),
        file("thesis.txt.txt", "zqextracted", bundle="TEXT"),
        file("thesis.txt.jpg", "zqthumbnail", bundle="THUMBNAIL"),
        file("closed.png", portrait("Closed"), FAR),
        file("until.txt", "zqexpired", Policy(end="2000-01-01")),
        file("members.txt", "zqsignedin", Policy("signed-in")),
        file("staff.txt", "zqgroupfile", Policy("groups", ("Staff",))),
        file("zqfilename.txt", "unnamed", Policy("groups"), listed=False),
        file("hidden.txt", "zqhiddenfile", fields={"bitstream.hide": "true"}),
    ]


def _main_item(repo, project):
    fields = {
        "dc.date.issued": "2020",
        "dc.description.abstract": "zqhistory",
        "dc.publisher": "zqpastbox",
        "dc.rights": "zqtab",
        "dc.relation": "zqpolicy",
        "dc.source": "zqcondition",
        "person.email": "zqhidden",
        "dc.subject": [
            "kelp",
            "zqpastlevel",
            Value("zqtrusted", level=1),
            Value("zqvalue", level=2),
        ],
        "dc.contributor.author": ["Ann", "Bob"],
        "oairecerif.author.affiliation": [Value("zqmember", level=2), "Wrenhaven"],
        "dc.relation.project": link("Its project", project),
        "dspace.iiif.enabled": "true",
    }
    uuid = repo.add(fields, title="Kelp", owner="owner", files=_files(repo))
    subjects = [
        Value("zqpastlevel", level=2) if v == "zqpastlevel" else v for v in fields["dc.subject"]
    ]
    later = {
        "dc.description.abstract": "Kelp grows.",
        "dc.publisher": "zqbox",
        "dc.subject": subjects,
    }
    record = repo.stored(uuid)
    save_item(SYSTEM, uuid, 1, replace(record, metadata={**record.metadata, **metadata(later)}))
    record_metric(SYSTEM, uuid, Measure("scopusCitation", METRIC, today().isoformat()))
    return uuid


def _closed_item(repo, marker, **record):
    """Its marker is its title, and stands in the fields that have facets."""
    fields = {"dc.subject": marker, "dc.type": marker, "dc.contributor.author": marker}
    files = [repo.file("file.txt", f"{marker}file".encode())]
    return repo.add(fields, title=f"Kelp {marker}", files=files, **record)


def build(repo):
    for name in SIGNED_IN:
        repo.account(name, *GROUPS.get(name, ()))
    faraway = create_node(SYSTEM, "community", None, {"dc.title": "Another faculty"})
    elsewhere = create_node(SYSTEM, "collection", faraway, {"dc.title": "Elsewhere"})
    grants = {
        name: grant(SYSTEM, f"{name}@example.org", profile, "place", place)
        for name, profile, place in (
            ("editor", "editor", repo.collection),
            ("manager", "collection-manager", repo.collection),
            ("other", "collection-manager", elsewhere),
        )
    }
    _configure(repo)
    restricted = _closed_item(repo, "zqrestricted", visibility="restricted", readers=("Staff",))
    world = SimpleNamespace(
        community=repo.community,
        collection=repo.collection,
        elsewhere=elsewhere,
        grant=grants["editor"],
        managing=grants["manager"],
        restricted=restricted,
        withdrawn=_closed_item(repo, "zqwithdrawn"),
        unlisted=_closed_item(repo, "zqunlisted", visibility="unlisted"),
        item=_main_item(repo, restricted),
        plain=repo.add(dict.fromkeys(FIELDS[1:], "zz"), title="Kelp too"),
    )
    set_withdrawn(SYSTEM, world.withdrawn, True)
    grant(SYSTEM, "manager@example.org", "depositor", "place", elsewhere)  # a second role
    world.request = _request(world)
    _deposits(repo, world)
    world.repo = repo
    for add in walked.offered("build"):
        add(world)
    while run_next():
        pass
    catch_up()
    world.spellings = _spellings(repo.stored(world.item).files)
    return world


def _deposit(repo, name, collection, marker):
    viewer = repo.viewer(name)
    deposit = deposits.load(begin_deposit(viewer, collection, metadata({"dc.title": marker})))
    files = (repo.file("file.txt", f"{marker}file".encode()),)
    reached = tuple(f"{step}/1" for step in DEPOSIT_STEPS)
    work = replace(deposit.work, record=replace(deposit.work.record, files=files), reached=reached)
    return save_work(viewer, deposit.uuid, deposit.work, work).uuid


def _deposits(repo, world):
    world.theses = repo.add_collection("Theses")
    repo.publish("mapping", f"site@{world.theses}", DepositMapping(review=(Stage("Check"),)))
    grant(SYSTEM, "owner@example.org", "depositor", "place", world.community)
    grant(SYSTEM, "manager@example.org", "reviewer", "place", world.theses)
    world.draft = _deposit(repo, "owner", world.theses, "zqdeposit")
    world.handed_in = _deposit(repo, "owner", world.theses, "zqhandedin")
    submit(repo.viewer("owner"), world.handed_in)
    world.admins_draft = _deposit(repo, "admin", world.theses, "Mine")
    world.upload = uploads.begin(repo.viewer("admin"), world.admins_draft, "big.bin", 10).key
    page = FormPage("zqdraftform", (Block(input="title"),))
    save_draft(
        SYSTEM, Key("form", f"unpublished@{world.collection}"), Form("zqdraftform", (page,)), None
    )


def _request(world):
    """Written straight into its table, so that the world builds with a check removed too."""
    file = next(file for file in items.load(world.item).record.files if file.name == "thesis.txt")
    asker = {"account": "", "name": "Ann", "email": "ann@example.org", "message": "zqrequest"}
    about = {"item": world.item, "number": file.number, "sha256": file.sha256}
    return CopyRequest.create(uuid=str(uuid4()), created=now(), state=OPEN, **asker, **about).uuid


def _spellings(files):
    """What to look for, where that is not the marker's own name."""
    named = {file.name: file.sha256 for file in files}
    made = derived_from({named["closed.png"]})[named["closed.png"]].thumbnail
    return {
        "zqchecksum": [named["thesis.txt"].encode()],
        "zqmadepicture": [data_folder().blobs.path(made).read_bytes()],
        "zqmetric": [b"%d" % METRIC, f"{METRIC:,}".encode()],
    }
