"""IIIFVIEWER: the item's pictures, which lead to the image viewer."""

from solander.addon import N_, Box, Option, box, draw_pictures, viewer_pictures

SIZE = Option(
    "size",
    12,
    N_("How many thumbnails it shows. The viewer has all the pictures."),
    label=N_("Thumbnails"),
    least=1,
    most=100,
)


@box("IIIFVIEWER", label=N_("Image viewer"), options=[SIZE], example={"size": 4})
class ViewerBox(Box):
    def has_content(self) -> bool:
        return bool(viewer_pictures(self.scene))

    def draw(self) -> str:
        return draw_pictures(self.scene, viewer_pictures(self.scene), self.option("size"))
