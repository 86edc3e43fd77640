"""For the steps of a deposit."""

from solander.ui.deposit.journey import Journey
from solander.ui.deposit.steps import Problem, Step, Uploads, step

__all__ = ["Journey", "Problem", "Step", "Uploads", "step"]
