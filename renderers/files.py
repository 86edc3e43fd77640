"""Files: as a picture, as links, or as cards."""

from solander.addon import FieldContext, File, _, icon, render, rendering, tag, urls

LARGEST_THUMBNAIL = 250_000


@rendering("thumbnail", kinds=("files",), example="application/pdf", when_empty=True)
def thumbnail(context: FieldContext) -> str:
    source = picture(context, context.files[0], "thumbnail") if context.files else None
    if source is None:
        return tag("div", icon(context.scene.icon), class_="thumbnail thumbnail-default")
    return render(
        "renderers/thumbnail.html", source=source, text=context.files[0].first("dc.description")
    )


@rendering("preview", kinds=("files",), example="application/pdf")
def preview(context: FieldContext) -> str:
    for file in context.files:
        if source := picture(context, file, "preview"):
            url, text = urls.file(context.item.uuid, file), _("Open %(name)s", name=file.name)
            return render("renderers/preview.html", source=source, url=url, text=text)
    return ""


@rendering("attachment", kinds=("files",), example="application/pdf", when_empty=True)
def attachment(context: FieldContext) -> str:
    return _list("renderers/attachment.html", context, files=context.files)


@rendering("advancedattachment", kinds=("files",), example="application/pdf", when_empty=True)
def advanced_attachment(context: FieldContext) -> str:
    cards = [(file, picture(context, file, "thumbnail"), _format(file)) for file in context.files]
    return _list("renderers/file_cards.html", context, cards=cards)


def _list(template: str, context: FieldContext, **names: object) -> str:
    scene, closed = context.scene, context.closed_files
    if not (context.files or closed):
        return ""
    return render(template, scene=scene, uuid=scene.item.uuid, closed_files=closed, **names)


def picture(context: FieldContext, file: File, size: str) -> str | None:
    return context.scene.picture(file, size, LARGEST_THUMBNAIL)


def _format(file: File) -> str:
    stem, _dot, extension = file.name.rpartition(".")
    return extension.upper() if stem and len(extension) <= 7 else file.media_type
