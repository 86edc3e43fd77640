"""Publishing site documents on someone's behalf."""

from collections.abc import Iterable, Mapping

from solander.access import Viewer
from solander.access.audit import CONFIGURATION, RIGHTS, audit
from solander.access.delegation import may_change, may_set, place_of
from solander.access.functions import MANAGE_ACCESS, may
from solander.errors import Conflict, Forbidden, Report, invalid
from solander.messages import N_, _
from solander.site import current_site, drafts, versions
from solander.site.differences import document_name
from solander.site.documents import SETTINGS, Documents, Key
from solander.site.exposure import exposures
from solander.site.settings import find_setting
from solander.store.database import writing
from solander.store.secrets import keep_secret

from .forms import refuse_policy_fields
from .processes import authorise_review


def publish(viewer: Viewer, documents: Documents, report: Report | None = None) -> Report:
    report = report or Report()
    with writing():
        _authorise_publishing(viewer, documents)
        versions.publish(documents, viewer.name, report)
    return report


def _authorise(viewer: Viewer, keys: Iterable[Key]) -> None:
    site = current_site()
    if not all(may_change(viewer, site, key) for key in keys):
        raise Forbidden


def may_reveal(viewer: Viewer, keys: Iterable[Key]) -> bool:
    site = current_site()
    return all(may(viewer, MANAGE_ACCESS, place_of(site, key)) for key in keys)


def _authorise_publishing(viewer: Viewer, documents: Documents) -> None:
    _authorise(viewer, documents)
    refuse_policy_fields(viewer, documents)
    authorise_review(viewer, documents, current_site)
    changed = _changed_settings(documents[SETTINGS]) if SETTINGS in documents else []
    _authorise_settings(viewer, changed)
    if not may_reveal(viewer, documents) and exposures(
        current_site(), drafts.as_published(documents)
    ):
        raise Forbidden(
            _("This shows something to more people, which needs the right to manage access.")
        )
    for key in documents:
        area = RIGHTS if key.kind in ("profile", "restrictions") else CONFIGURATION
        audit(
            viewer,
            area,
            N_("Published"),
            f"{key.kind} {key.name}",
            ", ".join(changed) if key == SETTINGS else "",
        )


def _authorise_settings(viewer: Viewer, names: Iterable[str]) -> None:
    for name in (name for name in names if not may_set(viewer, name)):
        raise Forbidden(_("Only an administrator may change %(name)s.", name=name))


def _changed_settings(new: Mapping[str, object] | None) -> list[str]:
    old, new = current_site().document(SETTINGS) or {}, new or {}
    return sorted(name for name in {*old, *new} if old.get(name) != new.get(name))


def change_setting(viewer: Viewer, key: str, given: object) -> Report:
    try:
        value = find_setting(key).read(given)
    except ValueError as error:
        raise invalid(key, str(error)) from error
    with writing():
        if find_setting(key).secret:
            _authorise_settings(viewer, [key])
            keep_secret(key, str(value))
            audit(viewer, CONFIGURATION, N_("Changed a secret"), key)
            return Report()
        values = current_site().document(SETTINGS) or {}
        return publish(viewer, {SETTINGS: values | {key: value}})


def save_draft(viewer: Viewer, key: Key, document: object, seen: str | None) -> None:
    """`seen` is the `mark_of` the document that the viewer changed."""
    _authorise(viewer, [key])
    with writing():
        refuse_policy_fields(viewer, {key: document}, drafts.draft_site)
        authorise_review(viewer, {key: document}, drafts.draft_site)
        drafts.save_draft(key, document, seen, viewer.name)


def save_drafts(viewer: Viewer, documents: Documents) -> None:
    """All or none, in place of whatever the draft has of them."""
    _authorise(viewer, documents)
    with writing():
        refuse_policy_fields(viewer, documents, drafts.draft_site)
        authorise_review(viewer, documents, drafts.draft_site)
        for key, document in documents.items():
            drafts.save_draft(key, document, None, viewer.name)


def publish_drafts(viewer: Viewer, seen: Mapping[Key, str]) -> Report:
    with writing():
        _authorise(viewer, seen)
        _authorise_publishing(
            viewer, {key: one.document for key, one in drafts.drafts().items() if key in seen}
        )
        drafts.publish_drafts(seen, viewer.name, report := Report())
    return report


def discard_drafts(viewer: Viewer, seen: Mapping[Key, str]) -> None:
    _authorise(viewer, seen)
    drafts.discard_drafts(seen)


def own_drafts(viewer: Viewer) -> dict[Key, drafts.Draft]:
    """The part of the draft that the viewer may change."""
    site = current_site()
    return {key: one for key, one in drafts.drafts().items() if may_change(viewer, site, key)}


def go_back(viewer: Viewer, release: versions.Release, *, undo: bool) -> list[Key]:
    """Into the draft, so that it is reviewed as any change is. Returns what it leaves as it is.

    Restoring leaves profiles: getting an old page back must not hand out old rights.
    """
    with writing():
        site = current_site()
        wanted = drafts.without_implied((versions.undoing if undo else versions.restoring)(release))
        keys = [
            key
            for key in wanted
            if may_change(viewer, site, key) and (undo or key.kind != "profile")
        ]
        if busy := sorted(drafts.drafts().keys() & keys):
            name = document_name(site, busy[0])
            raise Conflict(
                _("The draft already changes “%(name)s”. Publish or discard that first.", name=name)
            )
        for key in keys:
            save_draft(viewer, key, wanted[key], None)
    return [key for key in wanted if key not in keys]
