"""Small files of each format that holds records, and ways to import and export them."""

import io
import zipfile

from msgspec.structs import replace

from solander.access import Gate
from solander.access.system import SYSTEM
from solander.errors import Report
from solander.site import current_site
from solander.store import items
from solander.transfer.exporting import EXPORTERS, export_saf
from solander.transfer.importing import run_import
from solander.transfer.sources import Choices, DiskSource


def zipped(files, method=zipfile.ZIP_DEFLATED):
    target = io.BytesIO()
    with zipfile.ZipFile(target, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return target.getvalue()


def written(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def load_folder(folder, viewer=SYSTEM, **choices):
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    sources = [DiskSource(path.relative_to(folder.parent).as_posix(), path) for path in paths]
    return run_import(viewer, sources, Choices(**choices))


def dublin_core(title, more=""):
    return f'<dublin_core><dcvalue element="title">{title}</dcvalue>{more}</dublin_core>'


def oai(*records, verb="ListRecords", end=""):
    return (
        '<?xml version="1.0"?><OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">'
        f"<responseDate>2024-05-31T10:00:00Z</responseDate><{verb}>{''.join(records)}{end}</{verb}>"
        "</OAI-PMH>"
    )


def oai_record(number, body=None, day="2024-01-01", sets=""):
    """Without a body, it is marked deleted."""
    status = "" if body else ' status="deleted"'
    return (
        f"<record><header{status}><identifier>oai:example.org:99/{number}</identifier>"
        f"<datestamp>{day}</datestamp>{sets}</header>"
        f"{f'<metadata>{body}</metadata>' if body else ''}</record>"
    )


def oai_dc(*pairs):
    inside = "".join(f"<dc:{name}>{text}</dc:{name}>" for name, text in pairs)
    return (
        '<o:dc xmlns:o="http://www.openarchives.org/OAI/2.0/oai_dc/"'
        f' xmlns:dc="http://purl.org/dc/elements/1.1/">{inside}</o:dc>'
    )


def export(kind, scope="", viewer=SYSTEM):
    """The bytes, and the report."""
    report, target = Report(), io.BytesIO() if kind == "saf" else io.StringIO(newline="")
    (EXPORTERS.get(kind) or export_saf)(Gate(viewer), target, report, scope)
    data = target.getvalue()
    return data if kind == "saf" else data.encode(), report


def site_state(*, files=True):
    """The items in their order. The numbers of files are the site's own."""
    return [
        (
            item.uuid,
            item.handle,
            replace(
                item.record,
                submitter="",
                files=tuple(replace(file, number=0) for file in item.record.files if files),
            ),
        )
        for item in items.load_all()
    ]


def places():
    return dict(current_site().tree.nodes)


def texts(field):
    return [[v.text for v in item.record.metadata.get(field, ())] for item in items.load_all()]


def said(faults):
    return "\n".join(map(str, faults))
