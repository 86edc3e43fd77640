"""What a check finds."""

from msgspec import Struct


class Finding(Struct, frozen=True):
    """`check --json` prints these: only add to them."""

    area: str  # database, files or index
    where: str
    message: str
    item: str = ""  # a UUID
    file: str = ""  # the name that it has there
    sha256: str = ""

    def __str__(self) -> str:
        return f"{self.where}: {self.message}"
