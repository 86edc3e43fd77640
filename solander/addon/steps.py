"""For the steps of a deposit."""

from solander.site.lists import Choice
from solander.ui.deposit.journey import Journey, Stop
from solander.ui.deposit.leftovers import Kept, leftovers, other_leftovers
from solander.ui.deposit.steps import Posted, Problem, Step, Uploads, answers, step

__all__ = [
    "Choice",
    "Journey",
    "Kept",
    "Posted",
    "Problem",
    "Step",
    "Stop",
    "Uploads",
    "answers",
    "leftovers",
    "other_leftovers",
    "step",
]
