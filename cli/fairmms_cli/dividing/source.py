"""The instance file and the flags that say how to read it, which four commands share."""

import inspect
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import Enum
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from fairmms import InputWarning, Instance
from fairmms.formats import ReadOptions
from fairmms.formats.reading import read_stored
from fairmms_cli.progress import progress
from fairmms_cli.terminal import complain


class Layout(Enum):
    ROWS = "rows"
    COLUMNS = "columns"
    LONG = "long"
    CHOICES = "choices"


class Mark(Enum):
    POINT = "point"
    COMMA = "comma"


@dataclass(frozen=True)
class Loaded:
    """An instance, the choices that a saved counterexample holds, and the reader's warnings."""

    instance: Instance
    choices: tuple[int, ...]
    warnings: list[str]


@dataclass(frozen=True)
class InputFile:
    file: str
    chores: bool
    options: ReadOptions

    @property
    def name(self) -> str:
        return "standard input" if self.file == "-" else Path(self.file).name

    def load(self) -> Loaded:
        with telling_warnings() as told, progress(f"reading {self.name}"):
            stored = read_stored(self.file, self.chores, self.options)
        return Loaded(stored.instance, stored.choices, told)


@contextmanager
def telling_warnings() -> Iterator[list[str]]:
    """Print each warning about the input as one line, and collect them."""
    told: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        try:
            yield told
        finally:
            told += [str(each.message) for each in caught if each.category is InputWarning]
            for message in told:
                complain("warning", message)


def _flag(text: str, *names: str, metavar: str | None = None) -> Any:
    return typer.Option(
        *names, help=text, metavar=metavar, show_default=False, rich_help_panel="Reading the file"
    )


def _source(
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE",
            help="A row for each agent and a column for each item: CSV, TSV, xlsx, JSON, "
            "PrefLib, LaTeX, Markdown, or what numpy and pandas print. Use - for standard input.",
        ),
    ],
    *,
    chores: Annotated[
        bool, typer.Option("--chores", help="Read positive numbers as costs.")
    ] = False,
    mixed: Annotated[
        bool, typer.Option("--mixed", help="Accept goods and chores together, by their signs.")
    ] = False,
    forbid: Annotated[
        list[str] | None,
        typer.Option(
            metavar="AGENT:ITEM",
            help="She may not get this item, as if its cell held x. Repeatable.",
        ),
    ] = None,
    constraints: Annotated[
        bool,
        _flag(
            "Take conflicts and a common capacity from fairpyx's JSON, and conflicts from PrefLib.",
            "--constraints",
        ),
    ] = False,
    layout: Annotated[
        Layout | None,
        _flag("Agents in rows or in columns; lines of agent, item, value; or lists of choices."),
    ] = None,
    header: Annotated[
        bool | None, _flag("Whether the first row holds names.", "--header/--no-header")
    ] = None,
    names: Annotated[
        bool | None, _flag("Whether the first column holds names.", "--names/--no-names")
    ] = None,
    ignore: Annotated[
        list[str] | None,
        _flag("Leave out this row or column, or 'row 3'. Repeatable.", metavar="NAME"),
    ] = None,
    keep_totals: Annotated[
        bool,
        _flag(
            "Keep totals and odd lines, and do not question them.",
            "--as-is",
            "--keep-totals",
        ),
    ] = False,
    decimal: Annotated[Mark | None, _flag("The decimal mark.")] = None,
    encoding: Annotated[str | None, _flag("Such as cp1251.", metavar="NAME")] = None,
    sheet: Annotated[str | None, _flag("The sheet of a workbook.", metavar="NAME")] = None,
    scoring: Annotated[
        str | None,
        _flag("Read ranks: borda, or scores from the top, such as 5,2,0.", metavar="RULE"),
    ] = None,
) -> InputFile:
    options = ReadOptions(
        layout=layout.value if layout else None,
        header=header,
        names=names,
        ignore=ignore or (),
        keep_totals=keep_totals,
        decimal=decimal.value if decimal else None,
        encoding=encoding,
        sheet=sheet,
        scoring=scoring,
        mixed=mixed,
        forbid=forbid or (),
        constraints=constraints,
    )
    return InputFile(file, chores, options)


def reads_file(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the flags of `_source`. It gets their `InputFile` as its first argument."""
    shared = inspect.signature(_source).parameters
    own = list(inspect.signature(command).parameters.values())[1:]
    parameters = sorted([*shared.values(), *own], key=lambda parameter: parameter.kind)

    @wraps(command)
    def run(**arguments: Any) -> None:
        command(_source(**{name: arguments.pop(name) for name in shared}), **arguments)

    vars(run)["__signature__"] = inspect.Signature(parameters)
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run
