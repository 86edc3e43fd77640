"""What else on an item's page has to be drawn again after one of its boxes was saved."""

from .arrangement import Arrangement
from .boxes import Frame
from .changes import changed_subjects


def needs_reload(before: Arrangement, after: Arrangement) -> bool:
    """Has more changed than the open tab and single boxes can catch up with?"""

    def outline(arrangement: Arrangement) -> object:
        leading = [
            frame.spec.name
            for tab in arrangement.leading
            for frame in arrangement.frames(tab.boxes)
        ]
        return arrangement.layout, arrangement.tabs, leading, arrangement.scene.title_field

    return outline(before) != outline(after)


def events_after_save(before: Arrangement, after: Arrangement, saved: str) -> dict[str, object]:
    changed, frames = changed_subjects(before.item, after.item), _frames(after)
    names = [frame.spec.name for frame in frames]
    # The saved box comes with the answer, unless a leading tab shows it a second time.
    twice = names.count(saved) > 1 and any(saved in tab.boxes for tab in after.leading)
    stale = [
        f.spec.name for f in frames if (twice or f.spec.name != saved) and f.depends_on(changed)
    ]
    events: dict[str, object] = {"boxSaved": {"box": saved}}
    if changed and (boxes := list(dict.fromkeys(stale))):
        events["refreshBox"] = {"box": boxes[0] if len(boxes) == 1 else boxes}
    if names != [frame.spec.name for frame in _frames(before)]:
        events["refreshTab"] = {}
    return events


def _frames(arrangement: Arrangement) -> list[Frame]:
    tabs = (*arrangement.leading, *arrangement.tabs)
    return [frame for tab in tabs for frame in arrangement.frames(tab.boxes)]
