"""Forms, lists and processes, from DSpace's submission XML."""

from collections.abc import Sequence

from solander.errors import Fault, Invalid, Report, invalid
from solander.formats.submission.extras import Extras, is_extras, read_extras, with_extras
from solander.formats.submission.files import XmlFile, is_companion, is_submission_xml
from solander.formats.submission.found import Found
from solander.formats.submission.reader import read_submission
from solander.messages import _
from solander.site import Site, current_site

from ..forms import fields_of, fitted, without_leftovers
from ..sources import Contents, Reading, Source, reader


def belongs(source: Source) -> bool:
    data = source.head()
    return is_submission_xml(data) or is_extras(data) or is_companion(source.name, data)


@reader(15)
def submission(reading: Reading) -> bool:
    if not belongs(reading.source):
        return False
    reading.contents.together.setdefault(_read_together, []).append(reading.source)
    return True


def _read_together(sources: Sequence[Source], contents: Contents, report: Report) -> None:
    site = current_site()
    found = read_forms(site, sources, report)
    contents.documents |= without_leftovers(site, found.documents)
    contents.needed += found.mentions
    contents.counts |= found.counts


def read_forms(site: Site, sources: Sequence[Source], report: Report) -> Found:
    """With the documents as they fit into that site."""
    files = _parsed(sources)
    beside = next((source for source in sources if is_extras(source.data)), None)
    extras = read_extras(beside.data, beside.name) if beside else Extras()
    found = Found(report, site.document)
    read_submission(files, found, extras.names)
    if beside:
        documents = with_extras(found.documents, extras, beside.name, report)
        found.mentions += fields_of(documents, beside.name)
    else:
        documents = fitted(site, found.documents)
    found.documents = documents
    return found


def _parsed(sources: Sequence[Source]) -> list[XmlFile]:
    files: list[XmlFile] = []
    faults: list[Fault] = []
    for source in (source for source in sources if is_submission_xml(source.data)):
        try:
            files.append(XmlFile.parse(source.name, source.data))
        except Invalid as error:
            faults += error.faults
    if faults:
        raise Invalid(*faults)
    if not files:
        raise invalid(sources[0].name, _("This goes with submission XML, and none was given."))
    return files
