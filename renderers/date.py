"""Dates, in the reader's language and at the precision that is stored."""

from solander.addon import FieldContext, rendering, tag


@rendering("date", widget="date", example="2020-05-03")
def date(context: FieldContext) -> str:
    stored = context.value.text
    shown = context.scene.language.date(stored)
    return tag("time", shown, datetime=stored[:10]) if shown else stored
