"""`fairmms audit`."""

from fractions import Fraction
from typing import Annotated, Any

import typer

from fairmms import Audit, InputError
from fairmms.core.phrases import size_text
from fairmms.core.ratio import parse_ratio
from fairmms.core.setting import Setting
from fairmms.fairness.notions import NOTIONS
from fairmms.formats import read_allocation
from fairmms.render.documents import audit_document
from fairmms.render.views import bundles_view, findings_view
from fairmms.running.auditing import ITEM_PROPERTIES, judge, read_notions, setting_for
from fairmms_cli.dividing.output import Output, check_output, write_output
from fairmms_cli.dividing.source import InputFile, reads_file, telling_warnings
from fairmms_cli.dividing.work import (
    TIME_LIMIT,
    Cap,
    Feasible,
    Weights,
    find_shares,
    printing_to_stderr,
)
from fairmms_cli.options import Json, TimeLimit
from fairmms_cli.progress import progress
from fairmms_cli.show import show
from fairmms_cli.terminal import Status, complain, print_json

_CONSTRAINTS = {"cap": "--cap", "feasible": "--feasible", "forbidden": "--forbid"}
_OF_ITEMS = {*ITEM_PROPERTIES, *_CONSTRAINTS}


@reads_file
def audit(
    source: InputFile,
    allocation: Annotated[
        str,
        typer.Argument(
            metavar="ALLOCATION",
            help="What allocate writes, JSON bundles, or a table with the columns agent and item.",
        ),
    ],
    *,
    require: Annotated[
        list[str] | None,
        typer.Option(
            metavar="PROPERTY",
            help="Test this too; exit 1 if it fails, and 3 if it is undecided: complete, "
            f"{', '.join(NOTIONS)}, or file.py:predicate. Repeatable; "
            "each implies disjoint, and the constraints.",
        ),
    ] = None,
    ratio: Annotated[
        str,
        typer.Option(
            metavar="R",
            help="Scales mms. Unless that is required, also the last notion that is, "
            "but never ef, ef1 or proportional.",
        ),
    ] = "1",
    weights: Weights = None,
    cap: Cap = None,
    feasible: Feasible = None,
    parts: Annotated[
        int | None,
        typer.Option("--bundles", metavar="D", min=1, help="Let mms mean the 1-out-of-D share."),
    ] = None,
    allocation_sheet: Annotated[
        str | None, typer.Option(metavar="NAME", help="The sheet of the allocation's workbook.")
    ] = None,
    time_limit: TimeLimit = TIME_LIMIT,
    output: Output = None,
    as_json: Json = False,
) -> None:
    """Judge an allocation from any source, with a witness for each failure."""
    named, asked = _named(require or [])
    if source.file == allocation == "-":
        raise InputError("only one of the two files can be standard input")
    check_output(output, source.file, allocation)
    loaded = source.load()
    instance = loaded.instance
    wanted = parse_ratio(ratio, len(instance.agents))
    if wanted != 1 and "mms" not in asked:
        asked = _with_ratio(asked, wanted)
    setting = setting_for(
        instance, asked, weights=weights, cap=cap, feasible=feasible, bundles=parts
    )
    required = _with_implied(named, setting)
    with telling_warnings() as told:
        bundles = read_allocation(
            allocation,
            instance,
            encoding=source.options.encoding,
            sheet=allocation_sheet,
            setting=setting,
        )
    limit = time_limit or TIME_LIMIT
    shares = find_shares(instance, limit, agents=parts, **setting.keywords())
    with printing_to_stderr(), progress("comparing bundles"):
        result = judge(instance, bundles, shares, wanted, asked, setting, limit)
    document, size = audit_document(result), size_text(instance)

    def report() -> str:
        from fairmms.render.report import html_report

        return html_report(
            result,
            document,
            title=f"Audit of an allocation of {source.name}",
            summary=[size],
            warnings=loaded.warnings + told,
        )

    if output:
        write_output(output, document, (instance, result.bundles, shares), report)
    if as_json:
        print_json(document)
    else:
        show(size, bundles_view(instance, result.bundles, shares), findings_view(result))
    raise typer.Exit(_status(result, required))


def _named(flags: list[str]) -> tuple[list[str], dict[str, Any]]:
    """The properties that `--require` names, and the notions among them."""
    names = [name.strip() for flag in flags for name in flag.split(",")]
    of_items = [name.lower() for name in names if name.lower() in _OF_ITEMS]
    asked: dict[str, Any] = {}
    for name in (name for name in names if name.lower() not in _OF_ITEMS):
        try:
            with printing_to_stderr():
                asked |= read_notions([name])
        except InputError as error:
            raise InputError(f"cannot require {name!r}: {error}") from None
    return [*of_items, *asked], asked


def _with_implied(named: list[str], setting: Setting) -> list[str]:
    """Add `disjoint` and the setting's constraints to the required properties, if there are any.

    Without them, giving everything to everyone would meet every fairness notion.
    """
    constraints = [name for name in _CONSTRAINTS if getattr(setting, name)]
    for name in named:
        if name in _CONSTRAINTS and name not in constraints:
            raise InputError(f"cannot require {name} without {_CONSTRAINTS[name]}")
    return list(dict.fromkeys([*named, "disjoint", *constraints])) if named else []


def _with_ratio(asked: dict[str, Any], ratio: Fraction) -> dict[str, Any]:
    """Keep `--ratio` from scaling ef, ef1 or proportional, by asking for mms too.

    Scripts rely on these three staying exact. If the ratio falls to efx, a note says so.
    """
    last = [name for name in asked if name in NOTIONS and NOTIONS[name].takes_ratio][-1:]
    if last == ["efx"]:
        complain("note", f"efx is required only at the ratio {ratio}")
    return {**asked, "mms": NOTIONS["mms"]} if {*last} & {"ef", "ef1", "proportional"} else asked


def _status(result: Audit, required: list[str]) -> Status:
    """Return the exit status, and name the required properties that fail, or else are undecided."""
    for holds, label, status in (
        (False, "fails", Status.REFUTED),
        (None, "is undecided", Status.UNDECIDED),
    ):
        if names := [name for name in required if result.findings[name].holds is holds]:
            for name in names:
                complain(f"{name} {label}", result.findings[name].reason)
            return status
    return Status.DONE
