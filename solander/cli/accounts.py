"""Commands for accounts and groups."""

import json
import sys

import click

from solander.access.system import SYSTEM
from solander.access.viewer import ADMINISTRATORS
from solander.content.people import account_at, add_account, add_group, set_disabled, set_password

from .context import open_data

_password_stdin = click.option(
    "--password-stdin", is_flag=True, help="Read the password from standard input."
)
_as_json = click.option("--json", "as_json", is_flag=True, help='Print {"uuid": ...}.')


@click.group()
def user() -> None:
    """Manage accounts."""


@user.command("add")
@click.argument("email")
@click.option("--name", default="", help="The name that the site shows.")
@click.option("--admin", is_flag=True, help="Make it an administrator.")
@click.option(
    "--group",
    "groups",
    multiple=True,
    metavar="NAME",
    help="Add it to a group, which is created if missing.",
)
@_password_stdin
@_as_json
def add_user(
    email: str, name: str, admin: bool, groups: tuple[str, ...], password_stdin: bool, as_json: bool
) -> None:
    """Add an account."""
    open_data(create=True)
    password = _password(password_stdin) if password_stdin or sys.stdin.isatty() else None
    uuid = add_account(
        SYSTEM, email, password, name=name, groups=[*groups, *[ADMINISTRATORS] * admin]
    )
    click.echo(json.dumps({"uuid": uuid}) if as_json else f"Added {email} ({uuid}).")
    if password is None:
        click.echo(
            "It cannot sign in until `solander user password` gives it a password.", err=True
        )


@user.command()
@click.argument("email")
@_password_stdin
def password(email: str, password_stdin: bool) -> None:
    """Set an account's password, and end its sessions."""
    open_data()
    set_password(SYSTEM, email, _password(password_stdin))
    click.echo(f"Changed the password of {email}.")


@user.command()
@click.argument("email")
def disable(email: str) -> None:
    """Disable an account, and end its sessions."""
    open_data()
    set_disabled(SYSTEM, account_at(email).uuid, True)
    click.echo(f"Disabled {email}.")


@user.command()
@click.argument("email")
def enable(email: str) -> None:
    """Let a disabled account sign in again."""
    open_data()
    set_disabled(SYSTEM, account_at(email).uuid, False)
    click.echo(f"Enabled {email}.")


@click.group()
def group() -> None:
    """Manage groups."""


@group.command("add")
@click.argument("name")
@click.option(
    "--inside",
    "parents",
    multiple=True,
    metavar="NAME",
    help="Its members also count as members of this group.",
)
@_as_json
def add_to_groups(name: str, parents: tuple[str, ...], as_json: bool) -> None:
    """Add a group, or put one inside another."""
    open_data()
    uuid = add_group(SYSTEM, name, parents)
    click.echo(json.dumps({"uuid": uuid}) if as_json else f"The group {name} is {uuid}.")


def _password(from_stdin: bool) -> str:
    if from_stdin:
        return sys.stdin.readline().rstrip("\r\n")
    return str(click.prompt("Password", hide_input=True, confirmation_prompt=True, err=True))
