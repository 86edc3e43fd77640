from contextvars import copy_context

from solander.messages import _
from solander.site import current_site
from solander.store import jobs
from solander.transfer import batches
from solander.transfer.sources import Choices, Source
from solander.ui.language import Language, speak
from solander.ui.translating.pseudo import PSEUDO
from tests.support.packages import places

UNTITLED = "This item has no title."


def in_another_language(work):
    def spoken():
        speak(Language("en", PSEUDO), current_site())
        return work()

    return copy_context().run(spoken)


def test_a_job_speaks_its_authors_language_and_leaves_none_behind(repo):
    admin, sources = repo.viewer("admin"), [Source("in", b"dc.title,dc.type\n,Map\n")]
    batch = in_another_language(lambda: batches.queue_import(admin, sources, Choices())).uuid
    assert jobs.run_next()
    [warning] = batches.report_of(admin, batch).warnings
    assert in_another_language(lambda: _(UNTITLED)) in warning.message
    assert (UNTITLED in warning.message, _(UNTITLED)) == (False, UNTITLED)


def test_another_language_makes_no_second_home_for_imports(repo):
    repo.load("dc.title\nA\n")
    in_another_language(lambda: repo.load("collection,dc.title\n,B\nMaps,C\n"))
    assert sorted(node.name for node in places().values()) == ["Imported items", "Imports", "Maps"]
