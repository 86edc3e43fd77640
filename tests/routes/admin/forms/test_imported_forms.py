import random

import pytest

from solander.site import current_site
from solander.site.documents import Key
from solander.site.drafts import drafts
from tests.support.editor import settle
from tests.support.repo import needs_samples
from tests.support.submission import load, sample


@needs_samples
@pytest.mark.parametrize("folder", ["cris-2026", "lindat", "montreal"])
def test_a_real_sites_forms_open_and_saving_a_field_untouched_changes_nothing(repo, folder):
    load(sample(folder))
    site, admin, rng = current_site(), repo.client("admin"), random.Random(1)
    forms, fields = (
        [name for name in site.names(kind) if site.is_own(Key(kind, name))]
        for kind in ("form", "input")
    )
    for name in rng.sample(forms, 3):
        page = admin.get(f"/admin/forms/{name}")
        assert page.all(".piece-input")
        assert admin.get(page.one("iframe").get("src")).all("#deposit-step .slot")
    for name in rng.sample(fields, 12):
        page = settle(admin.get(f"/admin/form-fields/{name}"))
        assert (name, page.status, page.texts(".error-summary li")) == (name, 200, [])
        assert [one.document for one in drafts().values()] == [], site.document(Key("input", name))
