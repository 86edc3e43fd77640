"""What the editors of layouts, forms and processes share: buttons that change a document."""

from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import quote

from flask import request
from werkzeug.exceptions import BadRequest

from solander.errors import Invalid
from solander.messages import _
from solander.site.documents import Key
from solander.ui.page import Page
from solander.ui.templates import render

from ..request import is_partial
from ..shell import render_page
from .drafting import Desk


class ButtonDesk(Desk):
    def __init__(self, key: Key) -> None:
        super().__init__(key)
        self.focus = request.args.get("focus", "")
        self.error = self.error_at = ""

    @property
    def here(self) -> str:
        return quote(request.path, safe="/@:")

    def announcement(self) -> str:
        """For a screen reader, after a change."""
        return _("Saved in the draft.")

    @contextmanager
    def noting_faults(self, at: str = "") -> Iterator[None]:
        """A change that cannot be made becomes the page's error, by default beside `at`."""
        try:
            yield
        except Invalid as error:
            self.error_at, self.error = error.faults[0].where or at, error.faults[0].message
        except LookupError as error:
            raise BadRequest from error

    def status(self, failed: object) -> int:
        return 409 if self.conflict else 422 if failed or self.error else 200

    def draw(self, template: str, page: Page, context: dict[str, object]) -> str:
        """htmx replaces the whole editor, the preview with it."""
        context = context | {"desk": self}
        if is_partial():
            return render(template, page=page, frame="admin/layouts/fragment.html", **context)
        return render_page(template, page, frame="admin/layouts/page.html", **context)
