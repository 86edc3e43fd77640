"""Draws a field in capitals."""

from solander.addon import FieldContext, rendering


@rendering("shout", example="Mind the tide")
def shout(context: FieldContext) -> str:
    return context.value.text.upper()
