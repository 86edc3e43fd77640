"""DSpace's XML in the form designer."""

from tests.support.submission import field, form, forms


def changes(world):
    from ..changes import Change

    xml = forms(form("uploaded", field())).encode()
    page = f"/admin/form-files?place={world.collection}"
    return {"/admin/form-files": Change(page, "manager", {"file": xml})}
