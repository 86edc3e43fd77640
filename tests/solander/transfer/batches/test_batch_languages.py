import io
from contextvars import copy_context
from functools import partial

from solander.messages import _
from solander.site import current_site
from solander.store import jobs
from solander.transfer import batches
from solander.transfer.bulk import running
from solander.transfer.bulk.uploads import keep_files
from solander.transfer.sources import Choices
from solander.ui.bulk.jobs import preview
from solander.ui.language import Language, speak
from solander.ui.translating.pseudo import PSEUDO
from tests.support.batches import edit
from tests.support.packages import places

UNTITLED = "This item has no title."
CHANGED = "Items have changed since the preview."


def in_another_language(work):
    def spoken():
        speak(Language("en", PSEUDO), current_site())
        return work()

    return copy_context().run(spoken)


def test_jobs_speak_their_authors_language_and_leave_none_behind(repo, monkeypatch):
    monkeypatch.setattr(running, "FEW_BYTES", 0)
    admin, uuid = repo.viewer("admin"), repo.add()
    text = f"id,dc.type\n+,Map\n{uuid},Book\n".encode()
    order = keep_files([("in", io.BytesIO(text))], Choices(collection=repo.collection))
    batch = in_another_language(lambda: preview(admin, order, "once"))
    assert jobs.run_next()
    edit(uuid, {"dc.title": "Mine"})
    in_another_language(lambda: batches.queue_apply(admin, batch))
    assert jobs.run_next()
    [warning] = batches.report_of(admin, batch).warnings
    problem = batches.summary_of(admin, batch).problem
    for told, english in ((warning.message, UNTITLED), (problem, CHANGED)):
        assert in_another_language(partial(_, english)) in told
        assert (english in told, _(english)) == (False, english)


def test_another_language_makes_no_second_home_for_imports(repo):
    repo.load("dc.title\nA\n")
    in_another_language(lambda: repo.load("collection,dc.title\n,B\nMaps,C\n"))
    assert sorted(node.name for node in places().values()) == ["Imported items", "Imports", "Maps"]
