"""The security levels of single values."""

from collections.abc import Sequence
from fnmatch import fnmatchcase

from msgspec.structs import replace

from solander.messages import _
from solander.site import Site
from solander.store.records import Value, Values


def offered_levels(site: Site, entity: str, field: str) -> dict[int, str]:
    """With their labels. None, unless a setting names the field."""
    if not any(
        fnmatchcase(name, one)
        for one in site.setting("metadata.levels")
        for name in (field, f"{entity}.{field}")
    ):
        return {}
    trusted = _("The group %(name)s", name=site.setting("metadata.trusted_group"))
    return {0: _("Everyone"), 1: trusted, 2: _("The owner and administrators")}


def keep_levels(old: Values, new: Sequence[Value]) -> Values:
    """For values that come without a level: correcting a restricted one must not publish it."""
    texts = {value.text for value in new}
    corrected = max((value.level for value in old if value.text not in texts), default=0)
    levels = {value.text: value.level for value in sorted(old, key=lambda value: value.level)}
    return tuple(
        v if v in old or v.is_gap else replace(v, level=max(v.level, levels.get(v.text, corrected)))
        for v in new
    )
