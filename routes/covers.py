"""The pictures that stand for items, under a theme that leads with pictures."""

from collections.abc import Sequence

from flask import Blueprint

from solander.ui.pictures import Cover, cover_of
from solander.ui.scene import Scene

from .looks import design_here, request_place

blueprint = Blueprint("covers", __name__)


@blueprint.app_template_global()
def item_cover(scene: Scene) -> Cover | None:
    leads = not scene.is_place and design_here(scene.item.collection).pictures == "leading"
    return cover_of(scene) if leads else None


@blueprint.app_template_global()
def hit_covers(hits: Sequence[Scene]) -> dict[str, Cover | None]:
    """By UUID. Hits come without their files, so each is asked of its gate again."""
    if not hits or design_here(request_place()).pictures != "leading":
        return {}
    door = hits[0].gate
    whole = door.items([hit.item.uuid for hit in hits])
    return {item.uuid: cover_of(Scene(door, item)) for item in whole}
