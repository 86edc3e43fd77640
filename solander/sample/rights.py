"""The demo's grants, its embargoed thesis and its restricted one."""

from datetime import timedelta

from msgspec.structs import replace

from solander.access.system import SYSTEM
from solander.content.grants import grant, set_visibility
from solander.content.items import load_for_editing, save_item
from solander.store.records import RESTRICTED, Policy
from solander.store.usage import today

from .catalogue import DOMAIN, uuid_of

EMBARGOED, CLOSED = "timber-5", "homes-6"


def add_rights() -> None:
    manager = f"manager@{DOMAIN}"
    grant(SYSTEM, manager, "collection-manager", "place", uuid_of("in/engineering"))
    grant(SYSTEM, manager, "reviewer", "place", uuid_of("in/theses"))
    grant(SYSTEM, f"okafor@{DOMAIN}", "reader", "unit", uuid_of("marine"))
    set_visibility(SYSTEM, uuid_of(CLOSED), RESTRICTED, ["Researchers"])
    stored = load_for_editing(SYSTEM, uuid_of(EMBARGOED))
    embargo = (Policy(start=(today() + timedelta(300)).isoformat()),)
    files = tuple(
        replace(file, policies=embargo, reason="A patent is pending.")
        for file in stored.record.files
    )
    save_item(SYSTEM, stored.uuid, stored.revision, replace(stored.record, files=files))
