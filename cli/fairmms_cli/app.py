"""The commands, put together."""

from typing import Annotated

import typer

from fairmms_cli import dividing
from fairmms_cli.help import Command, Group
from fairmms_cli.terminal import Status


def build_app(wanted: str | None = None) -> typer.Typer:
    """Build the app. If `wanted` is a dividing command, leave out the others, to start sooner."""
    app = typer.Typer(
        help="Maximin fair division, with machine-checked proofs.",
        epilog="Exit status: 0 holds or done, 1 refuted, 2 bad input or usage, 3 undecided.",
        cls=Group,
        context_settings={"help_option_names": ["-h", "--help"]},
        add_completion=False,
        pretty_exceptions_enable=False,
    )
    app.callback(invoke_without_command=True)(_before_a_command)
    if wanted is not None and wanted in dividing.COMMANDS:
        commands = {wanted: dividing.COMMANDS[wanted]}
    else:
        from fairmms_cli import proving

        commands = dividing.COMMANDS | proving.COMMANDS
    for name, command in commands.items():
        app.command(name, cls=Command)(command)
    return app


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"fairmms {version('fairmms')}")
        raise typer.Exit


def _before_a_command(
    context: typer.Context,
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, help="Print the version."),
    ] = False,
) -> None:
    if context.invoked_subcommand is None:
        print(context.get_help())
        raise typer.Exit(Status.BAD_INPUT)
