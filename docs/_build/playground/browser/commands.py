"""Answer the page. A request names a command, its file, and its options as the command has them."""

import json
import runpy
import shutil
import sys
import time
import traceback
import warnings
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any, TypeAlias

import fairmms
import fairmms_proofs
from fairmms import InputError, InputWarning
from fairmms.core.phrases import guarantee_text, heading_text
from fairmms.formats import ReadOptions, read_instance
from fairmms.render.views import View, bundles_view, findings_view
from fairmms.user_code.origin import describe_crash

from .blocks import Block, heat_map, table, text, with_tables

Tell: TypeAlias = Callable[[str], None]
Outcome: TypeAlias = tuple[str, list[Block]]
"""A verdict, `done` or `error`, and what is shown of it."""

_WHOLE_NUMBERS = ("agents", "items", "cap", "bundles")
_MODULES = {"check": "checker.checking", "worst-case": "checker.checking", "prove": "proving"}
_Z3_STEPS_PER_SECOND = 500_000
"""Of the time limit. That lets one query of the checker take very roughly a third of it."""


def prepare() -> None:
    """Lay out the sample files, which the examples of the guides read and import."""
    shutil.copytree(Path(__file__).with_name("docs"), "docs")
    sys.path.append(str(Path("docs", "examples").resolve()))


def load(command: str) -> None:
    """Do the slow imports of a command, before its time limit starts."""
    if command in _MODULES:
        import_module(f"fairmms_proofs.{_MODULES[command]}")


def answer(request: str, tell: Tell) -> str:
    """Run a JSON request, and return the result as JSON. `tell` gets the progress, in words."""
    asked = json.loads(request)
    try:
        Path(asked["file"]).write_text(asked["content"], encoding="utf-8", errors="replace")
        options = {name.replace("-", "_"): _read(name, v) for name, v in asked["options"].items()}
        status, blocks = _COMMANDS[asked["command"]](asked["target"], options, tell)
    except InputError as error:
        status, blocks = "error", [text(f"error: {error}")]
    except BaseException as error:
        status, blocks = "error", [text(f"error: stopped by {describe_crash(error)}")]
    return json.dumps({"status": status, "blocks": blocks})


def _read(name: str, value: Any) -> object:
    if name == "time-limit":
        return float(value)
    if name not in _WHOLE_NUMBERS or value == "any":
        return value
    try:
        return int(value)
    except ValueError:
        raise InputError(f"--{name} takes a whole number, not {value!r}") from None


def _check(algorithm: str, options: dict[str, Any], tell: Tell) -> Outcome:
    return _verdict(fairmms_proofs.check, algorithm, options, tell)


def _worst_case(algorithm: str, options: dict[str, Any], tell: Tell) -> Outcome:
    options = {"agents": None, "items": None, **options}
    return _verdict(fairmms_proofs.worst_case, algorithm, options, tell)


def _verdict(
    checker: "Callable[..., fairmms_proofs.Check]",
    algorithm: str,
    options: dict[str, Any],
    tell: Tell,
) -> Outcome:
    import z3

    # Nothing can interrupt Z3 here, so one hard query would leave the search no time.
    z3.set_param("rlimit", int(_Z3_STEPS_PER_SECOND * max(options["time_limit"], 1)))
    result = checker(algorithm, progress=lambda n: tell(f"{n:,} paths followed"), **options)
    found = [each for each in (result.counterexample, *result.further) if each]
    return result.verdict, [*with_tables(str(result), found)]


def _prove(file: str, options: dict[str, Any], tell: Tell) -> Outcome:
    results = fairmms_proofs.prove(
        file, progress=lambda state: tell(f"{state.steps_done} obligations decided"), **options
    )
    rows = [[r.claim, str(r.scope), r.verdict, r.expected] for r in results]
    blocks = [table("Claims", View(["claim", "scope", "verdict", "expected"], rows))]
    for result in results:
        name = f"{result.claim} ({result.scope})"
        if found := result.counterexample:
            blocks += with_tables(f"{name} fails here:\n{found}", [found])
        elif result.reason:
            blocks.append(text(f"Undecided, {name}: {result.reason}"))
    if trusted := dict.fromkeys(step for result in results for step in result.trusted):
        blocks.append(text("Trusted, beside the solver:", *(f"- {step}" for step in trusted)))
    surprises = {result.verdict for result in results if not result.as_expected}
    return next((v for v in ("refuted", "undecided") if v in surprises), "done"), blocks


def _script(file: str, options: dict[str, Any], tell: Tell) -> Outcome:
    try:
        runpy.run_path(str(Path(file).resolve()), run_name="__main__")
    except SystemExit as ending:
        if ending.code:
            return "error", [text(f"It exits with {ending.code}.")]
    except SyntaxError as error:
        return "error", [text("".join(traceback.format_exception_only(error)))]
    return "done", []


def _allocate(file: str, options: dict[str, Any], tell: Tell) -> Outcome:
    chores, explain = options.pop("chores", False), options.pop("explain", False)
    with warnings.catch_warnings(record=True, action="always", category=InputWarning) as caught:
        instance = read_instance(file, chores=chores, options=_reading(options))
    blocks = [text(f"warning: {each.message}") for each in caught]
    tell("allocating")
    limit, start = options["time_limit"], time.monotonic()
    allocation = fairmms.allocate(instance, trace=explain, **options)
    instance, setting = allocation.instance, allocation.setting
    promise = guarantee_text(allocation.guarantee, instance.kind, setting, allocation.ensures)
    summary = text(
        f"{heading_text(instance, setting)}, by {allocation.algorithm}",
        f"{promise} Certified." if allocation.certified else promise,
        *(f"Caveat: {caveat}" for caveat in allocation.caveats),
    )
    tell("finding the shares")
    options.pop("algorithm", None)
    options["time_limit"] = max(limit - (time.monotonic() - start), limit / 4)
    audit = fairmms.audit(instance, allocation, **options)
    blocks += [
        summary,
        table("Allocation and shares", bundles_view(instance, allocation.bundles, audit.shares)),
        heat_map(audit),
        table("Fairness", findings_view(audit)),
    ]
    if explain:
        steps = [f"{at}. {step}" for at, step in enumerate(allocation.explain(), start=1)]
        blocks.append(text(*steps or ["The algorithm recorded no steps."]))
    return "done", blocks


def _reading(options: dict[str, Any]) -> ReadOptions:
    """Take out the options that say how to read the table."""

    def yes_or_no(name: str) -> bool | None:
        yes, no = options.pop(name, False), options.pop(f"no_{name}", False)
        return False if no else yes or None

    return ReadOptions(
        header=yes_or_no("header"),
        names=yes_or_no("names"),
        keep_totals=options.pop("as_is", False),
        ignore=[options.pop("ignore")] if "ignore" in options else [],
        **{name: options.pop(name, None) for name in ("layout", "decimal", "scoring")},
    )


_COMMANDS = {
    "check": _check,
    "worst-case": _worst_case,
    "prove": _prove,
    "script": _script,
    "allocate": _allocate,
}
