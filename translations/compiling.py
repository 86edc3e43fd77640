"""Hatch's build hook: compiles the catalogs into the wheel, and leaves the checkout as it is."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from babel.messages import mofile, pofile
from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class Compiling(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._folder = TemporaryDirectory()
        if version == "editable":
            return
        for path in Path(self.root, "translations").glob("*/LC_MESSAGES/messages.po"):
            code = path.parts[-3]
            compiled = Path(self._folder.name, f"{code}.mo")
            with path.open("rb") as source, compiled.open("wb") as target:
                mofile.write_mo(target, pofile.read_po(source))
            inside = f"solander/translations/{code}/LC_MESSAGES/messages.mo"
            build_data["force_include"][str(compiled)] = inside

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._folder.cleanup()
