"""The `solander` command."""

import sqlite3
import sys

import click
import msgspec
from peewee import DatabaseError

from solander.errors import SolanderError

from . import accounts, batches, exporting, operations, safety, serving, transfer
from .context import explain

_FORESEEN = (SolanderError, OSError, DatabaseError, sqlite3.Error, msgspec.DecodeError)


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
    except _FORESEEN as error:
        click.echo(f"Error: {explain(error)}", err=True)
        sys.exit(1)
