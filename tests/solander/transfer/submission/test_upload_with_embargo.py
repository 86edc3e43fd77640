import pytest

from solander.errors import Report
from solander.site import current_site
from solander.site.deposit.shelf import Shelf
from tests.support import submission as xml


def asks_for_access():
    shelf = Shelf(current_site())
    steps = map(shelf.step, shelf.process().steps)
    return [step.options.get("access", False) for step in steps if step.type == "upload"]


@pytest.mark.parametrize(("name", "asks"), [("UploadWithEmbargoStep", True), ("UploadStep", False)])
def test_the_option_is_read_and_the_xml_alone_carries_it(repo, name, asks):
    xml.load({"steps.xml": xml.processes(xml.definition("files", name), main=["files"])})
    assert asks_for_access() == [asks]
    files = xml.export(report := Report())
    assert not [fault for fault in report.warnings if fault.where == "step files"]
    xml.load(xml.xml_alone(files))
    assert asks_for_access() == [asks]
