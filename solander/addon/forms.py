"""For widgets, validators, and steps that draw a form."""

from solander.site.deposit.offers import qualified_fields
from solander.site.deposit.shelf import Shelf
from solander.site.deposit.types import Form
from solander.site.deposit.validators import validator
from solander.ui.deposit.forms.plan import form_of, shown_pages
from solander.ui.deposit.forms.sheet import FormSheet, sheet_of

__all__ = [
    "Form",
    "FormSheet",
    "Shelf",
    "form_of",
    "qualified_fields",
    "sheet_of",
    "shown_pages",
    "validator",
]
