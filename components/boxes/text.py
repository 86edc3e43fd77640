"""TEXT: Markdown or sanitised HTML, with placeholders."""

from collections.abc import Callable
from typing import Any

from solander.addon import (
    ALL_PAGES,
    N_,
    Address,
    Box,
    Option,
    Scene,
    _,
    box,
    compile_prose,
    placeholders_in,
    tag,
)

FIELD = "item."
PLACEHOLDERS: dict[str, Callable[[Scene], str]] = {
    "viewer.name": lambda scene: scene.gate.viewer.name,
    "viewer.email": lambda scene: scene.gate.viewer.email,
    "site.name": lambda scene: scene.site.setting("site.name"),
    "page.title": lambda scene: scene.title,
    "page.url": lambda scene: Address(scene.url),
    "page.handle": lambda scene: scene.item.handle,
    "page.uuid": lambda scene: scene.item.uuid,
    "today": lambda scene: scene.language.date(scene.site.today) or "",
}


def check_placeholders(text: str, site: Any) -> str:
    for name in placeholders_in(text):
        is_field = name.startswith(FIELD) and name.removeprefix(FIELD) in site.schema.fields
        if not is_field and name not in PLACEHOLDERS:
            return _(
                "There is no placeholder “%(name)s”. There are: %(known)s, and “item.” before"
                " the name of a metadata field.",
                name=name,
                known=", ".join(PLACEHOLDERS),
            )
    return ""


TEXT = Option(
    "text",
    "",
    N_(
        "It may hold placeholders, such as {{site.name}}, {{item.dc.title}} or, with a word for"
        " when there is no value, {{viewer.name|guest}}."
    ),
    label=N_("Text"),
    lines=10,
    check=check_placeholders,
)
FORMAT = Option(
    "format",
    "markdown",
    N_("Scripts, styles, forms and images are left out of either."),
    label=N_("Written in"),
    choices={"markdown": N_("Markdown"), "html": N_("HTML")},
)
EXAMPLE = "Welcome to **{{site.name}}**, {{viewer.name|guest}}. This is *{{page.title}}*."


@box("TEXT", label=N_("Text"), pages=ALL_PAGES, options=[TEXT, FORMAT], example={"text": EXAMPLE})
class TextBox(Box):
    def has_content(self) -> bool:
        return bool(self.option("text"))

    def draw(self) -> str:
        prose = compile_prose(
            self.option("text"),
            markdown=self.option("format").lower() != "html",
            top=3 if self.spec.container and self.label else 2,
        )
        return tag("div", prose.fill(self._value), class_="prose text-box")

    def _value(self, name: str) -> str:
        if name in PLACEHOLDERS:
            return PLACEHOLDERS[name](self.scene)
        if name.startswith(FIELD):
            return "; ".join(value.text for value in self.scene.values(name.removeprefix(FIELD)))
        return "{{" + name + "}}"
