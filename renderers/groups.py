"""Nested groups: fields whose values stand in step, such as authors and their affiliations."""

from solander.addon import FieldContext, join, render, rendering, tag

AUTHORS = (("Okafor, Amara", "Institute of Coastal Studies"), ("Lindqvist, Per", "Tide Museum"))


@rendering("table", structured=True, kinds=("group",), example=AUTHORS)
def table(context: FieldContext) -> str:
    return render("renderers/table.html", context=context, members=context.members)


@rendering("inline", structured=True, kinds=("group",), example=AUTHORS)
def inline(context: FieldContext) -> str:
    styles = [member.value_style for member in context.members]
    entries = (
        join(
            (
                tag("span", cell, class_=style)
                for cell, style in zip(entry, styles, strict=True)
                if cell
            ),
            " ",
        )
        for entry in context.entries()
    )
    style = "entries entries-inline" if context.field.values_inline else "entries"
    return tag("ul", join(tag("li", entry) for entry in entries), class_=style)
