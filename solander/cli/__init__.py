"""The `solander` command."""

import sys

import click

from . import accounts, batches, exporting, operations, safety, serving, transfer
from .context import FORESEEN, explain


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "--data",
    envvar="SOLANDER_DATA",
    default="solander-data",
    metavar="DIR",
    show_default=True,
    help="The folder with the database, files and index. Also SOLANDER_DATA.",
)
@click.version_option(package_name="solander")
def cli(data: str) -> None:
    """An institutional repository and research information system."""


for command in (
    serving.serve,
    serving.demo,
    accounts.user,
    accounts.group,
    transfer.import_,
    batches.batches,
    batches.undo,
    exporting.export,
    operations.config,
    operations.reindex,
    operations.sample,
    operations.worker,
    safety.backup,
    safety.restore,
    safety.check,
):
    cli.add_command(command)


def main() -> None:
    try:
        cli()
    except FORESEEN as error:
        click.echo(f"Error: {explain(error)}", err=True)
        sys.exit(1)
