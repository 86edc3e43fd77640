"""Plays an item's audio and video files on its page, with captions."""

from dataclasses import dataclass
from pathlib import Path

from solander.addon import (
    N_,
    Box,
    File,
    Scene,
    add_catalogs,
    add_static,
    add_templates,
    box,
    html_tag,
    setting,
    template_function,
)

HERE = Path(__file__).parent

add_templates(HERE / "templates", replace=True)  # items/page.html lies over Solander's own
add_static(HERE / "static")
add_catalogs(HERE / "translations")
setting("player.overlay", True, N_("Shows the player at the top of item pages."))


@dataclass(frozen=True)
class Recording:
    file: File
    captions: list[tuple[File, str | None]]  # each with its language


@template_function
def recordings(scene: Scene) -> list[Recording]:
    """The scene's item has only the files that this viewer may see."""
    files = scene.item.originals
    media = [file for file in files if file.media_type.startswith(("audio/", "video/"))]
    captions = [file for file in files if file.media_type == "text/vtt"]
    return [
        Recording(file, [(one, _language(one)) for one in captions if _belongs(one, file, media)])
        for file in media
    ]


def _belongs(captions: File, file: File, media: list[File]) -> bool:
    """talk.vtt and talk.es.vtt go with talk.webm. An only recording gets all captions."""
    return len(media) == 1 or captions.name.startswith(f"{Path(file.name).stem}.")


def _language(captions: File) -> str | None:
    return html_tag(Path(captions.name).with_suffix("").suffix.removeprefix("."))


@box("PLAYER", label=N_("Audio and video"))
class PlayerBox(Box):
    template = "player/box.html"

    def has_content(self) -> bool:
        return bool(recordings(self.scene))
