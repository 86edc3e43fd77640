"""Changing profiles. They are published at once, as grants are."""

import re
from itertools import count

from solander.access import Viewer
from solander.errors import Conflict, invalid
from solander.messages import _
from solander.site import Site, current_site
from solander.site.documents import Key, shipped
from solander.site.drafts import mark_of
from solander.site.profiles import Profile
from solander.store.database import writing
from solander.store.grants import all_grants

from .configuration import publish


def times_granted(name: str) -> int:
    return sum(one.profile == name for one in all_grants())


def save_profile(viewer: Viewer, name: str, profile: Profile, seen: str) -> None:
    """Without a `name` it is a new one. `seen` is the `mark_of` the one that was edited."""
    with writing():
        site = current_site()
        if name and seen != mark_of(site, Key("profile", name)):
            raise Conflict(_("Someone else has changed this profile. Open it again to see how."))
        others = (site.profile(other) for other in site.names("profile") if other != name)
        if any(other and other.label == profile.label for other in others):
            raise invalid("label", _("%(name)s is already in use.", name=profile.label))
        publish(viewer, {Key("profile", name or _free_name(site, profile.label)): profile})


def _free_name(site: Site, label: str) -> str:
    """One that no grant still names, either."""
    stem = "-".join(re.findall(r"[a-z0-9]+", label.lower()))[:40] or "profile"
    names = (f"{stem}-{number}" if number > 1 else stem for number in count(1))
    return next(name for name in names if not (site.profile(name) or times_granted(name)))


def remove_profile(viewer: Viewer, name: str) -> None:
    """One that ships goes back to how it shipped."""
    key = Key("profile", name)
    with writing():
        if shipped(key) is None and times_granted(name):
            raise Conflict(_("This profile is still granted. Take its grants back first."))
        publish(viewer, {key: None})
