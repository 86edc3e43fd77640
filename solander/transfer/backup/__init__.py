"""One archive of a whole site. docs/operations.md describes its format."""

from .restoring import restore_backup
from .writing import write_backup

__all__ = ["restore_backup", "write_backup"]
