"""What a shipped catalog says that it covers, and what it lacks of that."""

import re
from collections.abc import Iterator
from pathlib import Path

from solander.site.wording.locales import plurals_of
from solander.site.wording.texts import Text, Words, template_texts

EVERYTHING = "everything"
READERS = "all that readers and depositors see"

_CLAIM = re.compile(r"^# Claims: (.+)\.$", re.MULTILINE)
# A message is left out of READERS only if every place that uses it begins with one of these.
_STAFF = (
    *("routes/admin/", "templates/admin/", "solander/cli/", "solander/addon/"),
    *("solander/transfer/", "solander/formats/", "solander/store/folder", "solander/sample/"),
    *("solander/site/checks", "solander/site/conditions", "solander/site/differences"),
    *("solander/site/drafts", "solander/site/exposure", "solander/site/query_checks"),
    *("solander/site/labels", "solander/site/wording/", "solander/site/settings"),
    *("solander/site/layout/differences", "solander/site/layout/changes", "solander/site/themes/"),
    *("solander/site/deposit/ch", "solander/site/deposit/differences"),
    *("solander/site/menus/ch", "solander/site/menus/differences", "solander/site/overrides"),
    *("solander/content/settings", "solander/ui/settings"),
    *("solander/site/deposit/process_", "solander/site/deposit/mappings"),
    *("solander/access/personas", "solander/access/delegation"),
    *("solander/content/accounts/groups", "solander/content/accounts/directory"),
    *("solander/content/configuration", "solander/content/grants", "solander/content/profiles"),
    *("solander/content/tree", "solander/content/mail/transport", "solander/content/metrics"),
    *("solander/ui/gallery/", "solander/ui/query_trial", "solander/ui/query_form"),
    *("solander/ui/translating/", "templates/items/access", "routes/item_access"),
)
# Exceptions among those.
_NOT_STAFF = (
    *("solander/transfer/lookup", "solander/formats/references/", "solander/formats/text"),
    *("solander/formats/citations/", "solander/site/themes/shipped/"),
)


def readers_see(text: Text) -> bool:
    return any(one.startswith(_NOT_STAFF) or not one.startswith(_STAFF) for one in text.places)


def header(claim: str) -> str:
    return (
        "# Solander's interface text. It is model-translated; docs/translate.md says how to\n"
        f"# correct it.\n# Claims: {claim}."
    )


def claim_of(path: Path) -> str:
    """Empty if the catalog claims nothing."""
    found = _CLAIM.search(path.read_text("utf-8").partition("\nmsgid ")[0])
    return found[1] if found else ""


def claimed(claim: str) -> list[Text]:
    return [one for one in template_texts().values() if claim != READERS or readers_see(one)]


def lacking(code: str, words: Words, claim: str) -> Iterator[Text]:
    plurals = plurals_of(code)
    return (text for text in claimed(claim) if not all(text.forms(words, plurals)))
