"""The command `export`."""

from pathlib import Path

import click

from solander.access import Gate
from solander.access.system import SYSTEM
from solander.errors import Report
from solander.formats.site_files import key_of
from solander.site import current_site
from solander.transfer.configuration import layout_workbook, site_files
from solander.transfer.exporting import EXPORTERS

from .context import open_data, output_file, print_faults
from .theme_export import write_site_themes, write_theme


@click.command()
@click.argument("kind", type=click.Choice([*EXPORTERS, "layout", "forms", "site", "theme"]))
@click.argument("target")
@click.option(
    "--name",
    default="site",
    help="For a theme: its name, or the handle or UUID of its place. The default is the site's.",
)
def export(kind: str, target: str, name: str = "site") -> None:
    """Write all items (csv, jsonl), the item layouts (an .xlsx), forms, a theme or the site.

    Restricted values are included. For items, the target - is standard output. The targets of
    forms, which are DSpace's XML, and of site are folders. That of theme is a folder or a .zip.
    """
    open_data()
    report = Report()
    if kind == "layout":
        Path(target).write_bytes(layout_workbook(current_site(), report))
        done = "the layouts"
    elif kind == "forms":
        done = f"{_write_forms(Path(target), report):,} files"
    elif kind == "site":
        done = f"{_write_site(Path(target)):,} documents"
    elif kind == "theme":
        write_theme(name, Path(target))
        done = "the theme"
    else:
        with output_file(target) as file:
            done = f"{EXPORTERS[kind](Gate(SYSTEM), file, report):,} items"
    print_faults("Warning", report.warnings)
    click.echo(f"Exported {done}.", err=target == "-")


def _write_site(folder: Path) -> int:
    """The files of an earlier export go, so that a deleted document does not come back."""
    files = site_files(current_site())
    for old in folder.glob("*/*.yaml"):
        if key_of("", old.read_text(encoding="utf-8", errors="replace")):
            old.unlink()
    for path, text in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_text(text, encoding="utf-8")
    return len(files) + write_site_themes(folder)


def _write_forms(folder: Path, report: Report) -> int:
    """The files of an earlier export go, so that a deleted translation does not come back."""
    from solander.formats.submission.write_forms import SIGNATURE
    from solander.formats.submission.writer import write_submission

    files = write_submission(current_site(), report)
    for old in [*folder.glob("*.xml"), *folder.glob("controlled-vocabularies/*.xml")]:
        if SIGNATURE.encode() in old.read_bytes()[:100]:
            old.unlink()
    for path, data in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_bytes(data)
    return len(files)
