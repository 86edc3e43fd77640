"""The two ends of a process. The wizard itself asks for the collection, and submits."""

from collections.abc import Sequence

from solander.addon import N_, Step, step


@step("complete", label=N_("Complete"))
@step("collection", label=N_("Choose the collection"))
class End(Step):
    def pages(self) -> Sequence[str]:
        return ()
