"""For translators: `python -m solander.ui.translating update`, or `missing es`."""

import click

from solander.errors import Invalid, Report
from solander.formats.labels.po import read_po, write_po
from solander.site.wording.locales import find_locale
from solander.site.wording.texts import CATALOGS, TEMPLATE, template_texts

from ..language import catalog_files
from .claims import EVERYTHING, READERS, claim_of, claimed, lacking


def _code(_context: object, _parameter: object, given: str | None) -> str | None:
    if given is not None and find_locale(given) is None:
        raise click.BadParameter("Give a language code, such as de or pt_BR.")
    return given and str(find_locale(given))


@click.group()
def main() -> None:
    pass


@main.command()
@click.argument("new", required=False, callback=_code)
def update(new: str | None) -> None:
    """Brings every catalog up to the template, without guessing. NEW starts another language."""
    from babel.messages import pofile

    from ..extraction import written

    if new and new not in catalog_files():
        path = CATALOGS / new / "LC_MESSAGES" / "messages.po"
        path.parent.mkdir(parents=True, exist_ok=True)
        comment = f"# Solander's interface text.\n# Claims: {READERS}."
        path.write_bytes(write_po(new, template_texts().values(), {}, comment))
        catalog_files.cache_clear()
    with TEMPLATE.open("rb") as source:
        template = pofile.read_po(source)
    for path in catalog_files().values():
        with path.open("rb") as source:
            catalog = pofile.read_po(source)
        catalog.update(template, no_fuzzy_matching=True, update_creation_date=False)
        for message in catalog:
            message.locations = []  # the template has them; here they would change all the time
        path.write_bytes(written(catalog))


@main.command()
@click.argument("code", callback=_code)
@click.option("--readers", is_flag=True, help="Only what readers and depositors see.")
def missing(code: str, readers: bool) -> None:
    """Lists what a language lacks of what it claims, and what it has wrong."""
    path, report = catalog_files().get(code), Report()
    claim = READERS if readers else (path and claim_of(path)) or EVERYTHING
    try:
        words = read_po(path.read_bytes(), path.name, template_texts(), report)[1] if path else {}
    except Invalid as error:
        raise click.ClickException(str(error)) from error
    absent = list(lacking(code, words, claim))
    for text in absent:
        context = f"[{text.context}] " if text.context else ""
        click.echo(f"{text.places[0]}: {context}{text.source}")
    for fault in report.errors:
        click.echo(fault)
    click.echo(f"{code} lacks {len(absent)} of {len(claimed(claim))} messages ({claim}).")
    raise SystemExit(bool(absent or report.errors))


if __name__ == "__main__":
    main()
