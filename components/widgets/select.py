"""Inputs that pick from a list."""

from functools import cached_property

from solander.addon import Typed, Widget, _, widget


@widget("select")
class Select(Widget):
    """Without its value list it is a text input."""

    template = "components/widgets/select.html"

    @cached_property
    def choices(self) -> dict[str, str]:
        value_list = self.scene.site.value_list(self.argument)
        choices = value_list.choices if value_list else ()
        return {choice.value: self.scene.labels.text(choice.label) for choice in choices}

    @cached_property
    def _stored(self) -> set[tuple[str, str]]:
        return {
            (typed.text, typed.authority)
            for typed in map(Typed.of, self.scene.item.values(self.field))
        }

    def read(self, typed: Typed) -> Typed:
        # The authority named the entry that was chosen before, and would go on giving its label.
        unchanged = (typed.text, typed.authority) in self._stored
        return typed if unchanged else Typed(typed.text, typed.language)

    def check(self, typed: Typed) -> str:
        known = (
            not self.choices
            or typed.text in self.choices
            or (typed.text, typed.authority) in self._stored
        )
        return "" if known else _("Choose one from the list.")


@widget("entity")
class EntityType(Select):
    @cached_property
    def choices(self) -> dict[str, str]:
        return {name: self.scene.labels.entity(name) for name in self.scene.site.schema.entities}
