"""What the template of a form's page asks about its blocks."""

from collections.abc import Iterable, Sequence
from zlib import crc32

from markupsafe import Markup

from solander.site.conditions import reads_field
from solander.site.deposit.offers import Offer
from solander.site.deposit.types import Block

from ...editor.choices import translated_html
from ...labels import labels_for
from ...language import current_language
from ...markup import sanitised
from ...prose import compile_prose, placeholders_in
from .inputs import InputSet
from .plan import Plan


class Drawing:
    def __init__(
        self, plan: Plan, blocks: Sequence[Block], offers: Sequence[Offer], sets: Iterable[InputSet]
    ) -> None:
        self.plan, self.journey, self.blocks, self.offers = plan, plan.journey, blocks, offers
        self._placed = {id(one.offer.block): one for one in sets}  # two blocks can be equal

    def is_drawn(self, block: Block) -> bool:
        """A container whose inputs are all hidden is hidden too."""
        if block.kind == "input":
            return id(block) in self._placed
        if not self.journey.holds(block.condition):
            return False
        if block.kind in ("info", "html"):
            return True
        holding = [one for one in block.blocks if any(b.kind == "input" for b in one.walk())]
        return any(
            map(
                self.is_drawn,
                holding if block.kind in ("fieldset", "tab") and holding else block.blocks,
            )
        )

    def set_in(self, block: Block) -> InputSet | None:
        return self._placed.get(id(block))

    def state_of(self, block: Block) -> str:
        """Changes when the block has to be drawn again. Empty while it is hidden."""
        if not self.is_drawn(block):
            return ""
        if one := self.set_in(block):
            return " ".join((one.offer.state, *one.widgets))
        return _mark(self.prose(block)) if block.kind == "html" else block.kind

    @property
    def is_blank(self) -> bool:
        return not any(map(self.is_drawn, self.blocks))

    @property
    def mark(self) -> str:
        """Differs between forms and their versions, whose slots do not correspond."""
        return _mark(repr(self.blocks))

    @property
    def waiting(self) -> list[str]:
        """The inputs that could appear."""
        drawn = {one.offer.name for one in self._placed.values()}
        return [o.name for o in self.offers if o.state == "off" and o.name not in drawn]

    def steers(self, one: InputSet) -> bool:
        """Does anything on this page depend on it?"""
        specs = [part.spec for offer in self.offers for part in (offer, *offer.members)]
        conditions = [block.condition for top in self.blocks for block in top.walk()]
        conditions += [spec.condition for spec in specs]
        bound = {spec.type_field for spec in specs if spec.types}
        texts = (b.text for top in self.blocks for b in top.walk() if b.kind == "html")
        bound |= {field for text in texts for field in placeholders_in(self.journey.text(text))}
        return any(
            field in bound
            or any(reads_field(condition, field) for condition in conditions if condition)
            for field in one.offer.fields
        )

    def prose(self, block: Block) -> Markup:
        language = current_language()
        labels = labels_for(self.journey.gate.site, language)
        text = translated_html(labels, language.code, block.text)
        if block.kind == "info":
            return sanitised(text)
        prose = compile_prose(text, markdown=False, top=2)
        return prose.fill(lambda field: ", ".join(self._readable(field)))

    def _readable(self, field: str) -> list[str]:
        concealed = any(one.state == "concealed" for one in self.plan.writers(field).values())
        return [] if concealed else self.journey.texts(field)


def _mark(text: str) -> str:
    return f"{crc32(text.encode()):x}"
