"""The label that a value list has for a stored value."""

from solander.addon import ANY_SUBTYPE, FieldContext, rendering


@rendering(
    "valuepair",
    subtypes=ANY_SUBTYPE,
    needs_subtype=True,
    widget="select",
    example="en",
    example_subtype="common_iso_languages",
)
def valuepair(context: FieldContext) -> str:
    return context.scene.labels.choice(context.field.subtype, context.value)
