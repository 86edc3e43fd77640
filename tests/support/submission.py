"""Short ways to write, import and export DSpace's submission XML."""

from lxml import etree

from solander.access.system import SYSTEM
from solander.errors import Report
from solander.formats.submission.writer import write_submission
from solander.site import current_site
from solander.site.deposit.shelf import DEPOSIT_KINDS, Shelf
from solander.site.documents import Key
from solander.transfer.importing import run_import
from solander.transfer.sources import Choices, Source

from .repo import SAMPLES

# Forms, lists and processes, counted in the files.
FOLDERS = {
    "cris-2026": (31, 16, 21),
    "dspace-1.5": (2, 3, 1),
    "dspace-2026": (17, 11, 23),
    "dspace-6": (2, 3, 1),
    "lindat": (22, 24, 15),
    "montreal": (21, 25, 15),
    "virginia-tech": (4, 10, 4),
}


def sample(name):
    folder = SAMPLES / "forms" / name
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {str(path.relative_to(folder)): path.read_bytes() for path in paths}


def field(name="dc.title", kind="onebox", more="", *, label="Label", pairs=""):
    parts = zip(("schema", "element", "qualifier"), name.split("."), strict=False)
    names = "".join(f"<dc-{tag}>{text}</dc-{tag}>" for tag, text in parts)
    listed = f' value-pairs-name="{pairs}"' if pairs else ""
    input_type = f"<input-type{listed}>{kind}</input-type>"
    return f"\n<field>{names}<label>{label}</label>{input_type}{more}</field>"


def form(name, *fields):
    return f'<form name="{name}">{"".join(f"<row>{one}</row>" for one in fields)}</form>'


def pairs(name, **labels):
    lines = (
        f"<pair><displayed-value>{label}</displayed-value><stored-value>{value.strip('_')}</stored-value></pair>"
        for value, label in labels.items()
    )
    return f'<value-pairs value-pairs-name="{name}">{"".join(lines)}</value-pairs>'


def forms(*definitions, lists="", maps=""):
    return (
        f"<input-forms>{maps}<form-definitions>{''.join(definitions)}</form-definitions>"
        f"<form-value-pairs>{lists}</form-value-pairs></input-forms>"
    )


def definition(name, java_class, more=""):
    given = f"<processing-class>org.example.{java_class}</processing-class>"
    return f'\n<step-definition id="{name}">{given}{more}</step-definition>'


def processes(
    *definitions, maps='<name-map collection-handle="default" submission-name="main"/>', **steps
):
    lines = (
        f'<submission-process name="{name}">'
        + "".join(one if "<" in one else f'<step id="{one}"/>' for one in ids)
        + "</submission-process>"
        for name, ids in steps.items()
    )
    return (
        f"<item-submission><submission-map>{maps}</submission-map>"
        f"<step-definitions>{''.join(definitions)}</step-definitions>"
        f"<submission-definitions>{''.join(lines)}</submission-definitions></item-submission>"
    )


def attempt(files, **choices):
    files = {"forms.xml": files} if isinstance(files, str | bytes) else files
    sources = [Source(n, d.encode() if isinstance(d, str) else d) for n, d in files.items()]
    return run_import(SYSTEM, sources, Choices(**choices))


def load(files):
    outcome = attempt(files)
    assert outcome.report.errors == []
    return outcome


def warned(outcome, words):
    return [fault.where for fault in outcome.report.warnings if words in fault.message]


def inputs(name="one"):
    shelf = Shelf(current_site())
    return [shelf.input(one) for one in shelf.form(name).inputs]


def documents():
    site = current_site()
    keys = (Key(kind, name) for kind in DEPOSIT_KINDS for name in site.names(kind))
    return {key: site.document(key) for key in keys}


def export(report=None):
    return write_submission(current_site(), report or Report())


def xml_alone(files):
    return {name: data for name, data in files.items() if name.endswith(".xml")}


def assert_valid(files):
    for name, data in xml_alone(files).items():
        root = etree.fromstring(data)
        if dtd := root.getroottree().docinfo.system_url:
            rules = etree.DTD(str(SAMPLES / "forms" / "dspace-2026" / dtd))
            assert rules.validate(root), (name, rules.error_log)
    # What DSpace demands beyond its DTDs.
    definitions = etree.fromstring(files["submission-forms.xml"])
    steps = etree.fromstring(files["item-submission.xml"])
    describing = steps.xpath("//step-definition[type='submission-form']/@id")
    assert set(describing) <= set(definitions.xpath("//form/@name"))
    assert set(steps.xpath("//step/@id")) <= set(steps.xpath("//step-definition/@id"))
    assert set(steps.xpath("//@submission-name")) <= set(steps.xpath("//submission-process/@name"))
    lists = definitions.xpath("//value-pairs/@value-pairs-name")
    assert set(definitions.xpath("//@value-pairs-name")) == set(lists)
