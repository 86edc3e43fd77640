"""The image viewer as a field of a metadata box."""

from solander.addon import FieldContext, draw_pictures, rendering, viewer_pictures

THUMBNAILS = 12


@rendering("iiifviewer", kinds=("files", "metadata"), example="image/")
def iiif_viewer(context: FieldContext) -> str:
    """A file field shows the thumbnails of its own files; any other field, of all."""
    pictures = [
        picture
        for picture in viewer_pictures(context.scene)
        if not context.field.files or picture.file in context.files
    ]
    return draw_pictures(context.scene, pictures, THUMBNAILS) if pictures else ""
