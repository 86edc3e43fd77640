"""What a deposit holds that its process has no place for now. It is kept, and shown."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

from msgspec.structs import replace

from solander.access.concealed import FILES, files_in_sight, marked_files
from solander.messages import _
from solander.site.deposit.types import StepSpec
from solander.store.records import ENTITY_FIELD, ORIGINAL, Values

from .attachments import Attachment, Attachments
from .concealing import unclaimed
from .forms.plan import TYPE_FIELD, Plan
from .journey import Journey
from .steps import steps

_OF_STEPS = (ENTITY_FIELD, TYPE_FIELD, "dc.description.provenance")


class Kept(NamedTuple):
    """A file, or a limit on who reads."""

    label: str
    mark: str
    text: str
    remove: Callable[[], None]
    url: str = ""
    error: str = ""


def leftovers(journey: Journey) -> dict[str, Values]:
    """By field. What is hidden from this side of the review is not among them."""
    plan = Plan(journey)
    meant = {*_OF_STEPS, *(f for spec in _specs(journey) for f in steps[spec.type].cls.writes)}
    found = {}
    for field in journey.record.metadata.keys() - meant:
        shares = plan.shares(field)
        off = (name for name, one in plan.writers(field).items() if one.state == "off")
        values = (*(value for name in off for value in shares[name]), *unclaimed(plan, field))
        found[field] = tuple(value for value in values if not value.is_gap)
    return {field: found[field] for field in journey.record.metadata if found.get(field)}


def other_leftovers(journey: Journey) -> list[Kept]:
    return [*_files(journey), *_limits(journey)]


def _specs(journey: Journey) -> list[StepSpec]:
    """The steps that apply, and all those of the other side."""
    shelf, other = journey.shelf, "deposit" if journey.reviewing else "review"
    process = shelf.process()
    specs = filter(None, map(shelf.step, process.steps if process else ()))
    return [
        s for s in specs if s.type in steps and (s.scope == other or journey.holds(s.condition))
    ]


def _files(journey: Journey) -> Iterator[Kept]:
    work, uploads = journey.work, any(spec.type == "upload" for spec in _specs(journey))
    inputs = (offer.name for offer in Plan(journey).offers if offer.state != "off")
    held = marked_files(work, (m for n in inputs for m in work.written.get(n, {}).get(FILES, ())))
    for file in files_in_sight(work, reviewing=journey.reviewing):
        if file not in held and not (uploads and file.bundle == ORIGINAL):
            row = Attachment(journey, file)
            yield Kept(_("Files"), row.mark, file.name, row.remove, row.url)


def _limits(journey: Journey) -> Iterator[Kept]:
    record, specs = journey.record, _specs(journey)
    if record.visibility != "public" and not any(spec.type == "access" for spec in specs):
        name = _("Unlisted") if record.visibility == "unlisted" else _("Restricted")
        text = ": ".join(filter(None, (name, ", ".join(record.readers))))
        lift = partial(journey.change, visibility="public", readers=())
        yield Kept(_("Who can read this item"), "visibility", text, lift)
    anyone = _asks_access(specs)
    here = _asks_access(step.spec for step in journey.steps() if journey.may_edit(step.name))
    for row in Attachments(journey).rows:
        if (row.file.policies and not anyone) or (row.error and not here):
            lift = partial(_open, journey, row.file.number)
            text, label = f"{row.file.name}: {row.readers}", _("Who can read each file")
            yield Kept(label, f"access-{row.mark}", text, lift, error=row.error)


def _asks_access(specs: Iterable[StepSpec]) -> bool:
    return any(
        s.type == "access" or (s.type == "upload" and s.options.get("access")) for s in specs
    )


def _open(journey: Journey, number: int) -> None:
    files = (
        replace(file, policies=(), reason="", listed=True) if file.number == number else file
        for file in journey.record.files
    )
    journey.change(files=tuple(files))
