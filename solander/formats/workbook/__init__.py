"""DSpace-CRIS's layout workbook."""

from .reader import Workbook, read_workbook
from .sheets import COLUMNS, Mention

__all__ = ["COLUMNS", "Mention", "Workbook", "read_workbook"]
