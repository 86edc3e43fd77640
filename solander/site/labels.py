"""A site's own words: documents named by language, from a message or a label key to its text."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from solander.errors import Report
from solander.messages import _

from .kinds import Key, Kind
from .wording.locales import find_locale, own_name, plurals_of
from .wording.texts import CONTEXT, Words, template_texts, text_for

if TYPE_CHECKING:
    from .current import Site

MOST_LISTED = 100  # an import changes thousands


def own_labels(site: "Site", code: str) -> dict[str, str]:
    return site.document(Key("labels", code)) or {}


def _changed(old: Words, new: Words) -> list[str]:
    return [key for key in {**old, **new} if old.get(key) != new.get(key)]


def _check(code: str, words: Words | None, site: "Site", report: Report) -> None:
    """Only what is new: labels that were published unchecked must not block all others."""
    from .current import current_site

    live, where = current_site(), _title(code, site)
    if words is None:
        return
    if str(find_locale(code)) != code and not live.is_own(Key("labels", code)):
        report.error(where, _("Give a language code, such as de or pt_BR."))
    keys, plurals = _changed(own_labels(live, code), words), plurals_of(code)
    known = template_texts() if any(key.endswith("]") or "%" in key for key in keys) else {}
    for text in dict.fromkeys(text_for(key, known) for key in keys):
        forms = text.forms(words, plurals)
        if any(forms) and (fault := text.fault(forms, plurals)):
            report.error(f"{where}, “{text.source[:80]}”", fault)


def _title(code: str, _site: "Site") -> str:
    return _("Labels in %(name)s", name=own_name(code))


def _differences(code: str, before: "Site", after: "Site") -> Iterator[str]:
    was, now = (site.is_own(Key("labels", code)) for site in (before, after))
    if was != now:
        yield _("It is new.") if now else _("It is deleted.")
    old, new = own_labels(before, code), own_labels(after, code)
    keys = _changed(old, new)
    for key in keys[:MOST_LISTED]:
        name, first, then = (
            f"“{one}”" for one in (key.rpartition(CONTEXT)[2], old.get(key), new.get(key))
        )
        if key not in new:
            yield _("%(name)s is removed.", name=name)
        elif key not in old:
            yield _("%(name)s is added: %(value)s.", name=name, value=then)
        else:
            yield _("%(name)s changes from %(old)s to %(new)s.", name=name, old=first, new=then)
    if more := len(keys[MOST_LISTED:]):
        yield _("Further changes: %(count)d.", count=more)


KINDS = {"labels": Kind(dict[str, str], _title, _check, _differences)}
