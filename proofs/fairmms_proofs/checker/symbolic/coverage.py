"""The lines of a function that no path reaches, and the tests that go only one way."""

import dis
import linecache
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from types import CodeType, FrameType
from typing import Any, TypeAlias


@dataclass(frozen=True, order=True)
class Goal:
    """A line that runs or, with a `test`, that test having the `outcome`."""

    file: str
    line: int
    column: int = 0
    test: str = ""
    outcome: str = ""


Reached: TypeAlias = dict[Goal, bool]
Step: TypeAlias = tuple[int, int]
"""The offsets of two instructions that ran one after the other."""


class Coverage:
    """Traces each function instruction by instruction, until all its goals are reached."""

    def __init__(self) -> None:
        self._steps: dict[tuple[str, CodeType], set[Step]] = {}
        self._tracers: dict[int, Callable[..., Any] | None] = {}
        self._codes: list[CodeType] = []

    def tracer(self, code: CodeType) -> Callable[..., Any] | None:
        if id(code) not in self._tracers:
            self._codes.append(code)
            self._tracers[id(code)] = _recording(self._steps_of(code))
        return self._tracers[id(code)]

    def reached(self) -> Reached:
        found: Reached = {}
        for code in self._codes:
            own = [*_goals(code, self._steps_of(code))]
            merge(found, own)
            for inner in _inner(code):
                merge(found, [(goal, False) for goal, _ in _goals(inner, set())])
            if all(found[goal] for goal, _ in own):
                self._tracers[id(code)] = None
        return found

    def _steps_of(self, code: CodeType) -> set[Step]:
        return self._steps.setdefault((code.co_filename, code), set())


def merge(reached: Reached, more: Any) -> None:
    for goal, done in more:
        reached[goal] = done or reached.get(goal, False)


def unreached(reached: Reached) -> list[str]:
    """What a proof did not exercise, in the order of the files."""
    lines = sorted(goal for goal in reached if not goal.test)
    notes: list[tuple[Goal, str]] = []
    for (_, done), run in groupby(lines, key=lambda goal: (goal.file, reached[goal])):
        if not done:
            first, *rest = run
            where = f"lines {first.line}-{rest[-1].line}" if rest else f"line {first.line}"
            notes.append((first, f"{where} never ran"))
    tried = {(goal.file, goal.line, goal.column, goal.test) for goal in reached if reached[goal]}
    told = {(goal.file, goal.line) for goal, _ in notes}
    for goal in reached:
        one_way = not reached[goal] and (goal.file, goal.line, goal.column, goal.test) in tried
        if goal.test and one_way and (goal.file, goal.line + 1) not in told:
            notes.append((goal, f"line {goal.line}: `{goal.test}` was never {goal.outcome}"))
    return [f"{Path(goal.file).name}, {note}" for goal, note in sorted(notes)]


def _recording(steps: set[Step]) -> Callable[..., Any]:
    last = -1

    def record(frame: FrameType, _event: str, _argument: object) -> Any:
        nonlocal last
        steps.add((last, last := frame.f_lasti))
        return record

    return record


def _inner(code: CodeType) -> Iterator[CodeType]:
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from (constant, *_inner(constant))


def _goals(code: CodeType, steps: set[Step]) -> Iterator[tuple[Goal, bool]]:
    """A `raise` or an `assert` is no goal: that it never fails is part of the proof."""
    file, ran = code.co_filename, {offset for _, offset in steps}
    program = [each for each in dis.get_instructions(code) if each.positions]
    raising = {
        line
        for each in program
        if each.opname == "RAISE_VARARGS"
        for line in _lines(each.positions)
    }
    tested: Any = None
    offsets = []
    for each in program:
        offsets.append(each.offset)
        if each.opname == "EXTENDED_ARG":
            continue
        line = each.positions and each.positions.lineno
        if line and line not in raising and each.opname not in _PRELUDE:
            yield Goal(file, line), not ran.isdisjoint(offsets)
            if "_IF_" in each.opname and tested and (test := _text(file, tested)):
                targets = {after for before, after in steps if before in offsets} - {*offsets}
                outcomes = (
                    ("None", "other than None") if "NONE" in each.opname else ("true", "false")
                )
                jumps_on = outcomes["FALSE" in each.opname or "NOT_NONE" in each.opname]
                for outcome in outcomes:
                    done = (
                        each.argval in targets if outcome == jumps_on else targets - {each.argval}
                    )
                    yield Goal(file, tested.lineno, tested.col_offset, test, outcome), bool(done)
        tested, offsets = each.positions, []


_PRELUDE = ("RESUME", "RETURN_GENERATOR", "POP_TOP", "NOP")


def _lines(place: Any) -> range:
    return range(place.lineno, place.end_lineno + 1) if place.lineno else range(0)


def _text(file: str, place: Any) -> str:
    """A tested expression, or its first line. What Python tests by itself has no text."""
    if place.lineno is None or place.col_offset is None:
        return ""
    line = linecache.getline(file, place.lineno).encode()
    is_short = place.end_lineno == place.lineno
    text = line[place.col_offset : place.end_col_offset if is_short else None].decode().strip()
    if text.startswith(("with ", "except", "case ")):
        return ""
    return text if is_short or not text else f"{text} ..."
