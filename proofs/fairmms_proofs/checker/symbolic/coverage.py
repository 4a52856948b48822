"""The lines of a function that no path reaches, and the tests that go only one way."""

import ast
import dis
import sys
import traceback
from collections.abc import Callable, Container, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby, islice
from pathlib import Path
from types import CodeType, FrameType
from typing import Any, TypeAlias

from fairmms.user_code.origin import owner_of, owner_of_module
from fairmms_proofs.checker.symbolic.source import SyntaxTree, source_of, with_inner
from fairmms_proofs.checker.trial import allocating


@dataclass(frozen=True, order=True)
class Goal:
    """A line that runs or, with a `test`, that test having the `outcome`.

    The jump that makes the test may belong to another line.
    """

    file: str
    line: int
    column: int = 0
    test: str = ""
    outcome: str = ""
    jump_line: int = field(default=0, compare=False)


Reached: TypeAlias = dict[Goal, bool]
Step: TypeAlias = tuple[int, int]
"""The offsets of two instructions that ran one after the other."""
Code: TypeAlias = tuple[str, CodeType]
"""Code with its file. It is compared by content, as a class made anew in each call needs."""
Trace: TypeAlias = dict[Code, set[Step]]


class Coverage:
    """Traces each of the user's functions instruction by instruction, until it is fully covered.

    With `ours`, the built-in algorithms count too.
    """

    def __init__(self, ours: bool) -> None:
        self._ours = ours
        self._steps: Trace = {}
        self._covered: set[Code] = set()
        self._settled: dict[Code, set[int]] = {}
        """The lines of each code whose goals are all reached."""
        self._ignored: dict[int, CodeType] = {}
        """By its id, the code that is not traced. Nearly all calls are settled by this."""
        self._reported: set[Code] = set()
        """The code that the function itself has run. That of a predicate is not reported on."""

    @contextmanager
    def tracing(self) -> Iterator[Trace]:
        """Collect the steps that are taken in the block."""
        trace: Trace = {}
        ignored = self._ignored

        def called(frame: FrameType, _event: str, _argument: object) -> Any:
            if id(frame.f_code) in ignored or not (code := self._to_trace(frame)):
                return None
            return _recording(frame, trace.setdefault(code, set()), self._settled.get(code, ()))

        # An assumption may be covered before the function has run at all.
        if self._reported and len(self._covered) == len(self._steps):
            yield trace
            return
        sys._getframe().f_trace_opcodes = True  # Python 3.12 wants to know this beforehand.
        before = sys.gettrace()
        sys.settrace(called)
        try:
            yield trace
        finally:
            sys.settrace(before)

    def is_new(self, trace: Trace) -> bool:
        """Whether a trace has a step that no trace added so far has."""
        return any(not steps <= self._steps[code] for code, steps in trace.items())

    def add(self, trace: Trace) -> None:
        for code, steps in trace.items():
            self._steps[code] |= steps

    def reached(self) -> Reached:
        """Each goal of the function, and whether some run has reached it."""
        found: Reached = {}
        for code, steps in self._steps.items():
            own: Reached = {}
            merge(own, _goals(code[1], steps))
            still_open = {goal.jump_line or goal.line for goal in own if not own[goal]}
            self._settled[code] = {goal.line for goal in own} - still_open
            if not still_open:
                self._covered.add(code)
            if code in self._reported:
                merge(found, own.items())
                for inner in islice(with_inner(code[1]), 1, None):
                    merge(found, [(goal, False) for goal, _ in _goals(inner, set())])
        return found

    def _to_trace(self, frame: FrameType) -> Code | None:
        """Register and return the frame's code, or return `None` if it needs no tracing."""
        file, module = frame.f_code.co_filename, str(frame.f_globals.get("__name__"))
        code = (file, frame.f_code)
        owner = owner_of_module(module) if file.startswith("<") else owner_of(file)
        is_users = owner == "user" and frame.f_code.co_name != "<module>"
        is_ours = self._ours and module.startswith("fairmms.algorithms")
        if code in self._covered or not (is_users or is_ours):
            self._ignored[id(frame.f_code)] = frame.f_code
            return None
        self._steps.setdefault(code, set())
        if code not in self._reported and not file.startswith("<"):
            callers = (each.f_code for each, _ in traceback.walk_stack(frame))
            if allocating.__code__ in callers:
                self._reported.add(code)
        return code


def first_difference(real: Trace, symbolic: Trace) -> str:
    """A place at which the real run did something that the symbolic run did not, or ""."""
    for code, steps in real.items():
        alone = {after for _, after in steps} - {after for _, after in symbolic.get(code, ())}
        for each in dis.get_instructions(code[1]) if alone else ():
            if each.offset in alone and each.positions and each.positions.lineno:
                return f"{Path(code[0]).name}, line {each.positions.lineno}"
    return ""


def merge(reached: Reached, more: Iterable[tuple[Goal, bool]]) -> None:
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


def _recording(frame: FrameType, steps: set[Step], settled: Container[int]) -> Callable[..., Any]:
    """Start to record a frame's steps. That is slow, so settled lines are passed over."""
    last, is_recording = -1, frame.f_lineno not in settled

    def record(frame: FrameType, event: str, _argument: object) -> Any:
        nonlocal last, is_recording
        if is_recording and frame.f_lasti != last:
            steps.add((last, last := frame.f_lasti))
        if event == "line" and is_recording == (frame.f_lineno in settled):
            is_recording, last = not is_recording, -1
            frame.f_trace_opcodes = is_recording
            return record(frame, "opcode", None)
        return record

    frame.f_trace = record  # Python 3.13 needs this before the next line.
    frame.f_trace_opcodes = is_recording
    return record


def _goals(code: CodeType, steps: set[Step]) -> Iterator[tuple[Goal, bool]]:
    """Yield each goal of the code, and whether these steps reach it.

    A `raise` or an `assert` is no goal: that it never fails is part of the proof.
    """
    file, ran = code.co_filename, {offset for _, offset in steps}
    tests, raising = _syntax(source_of(file))
    spans: list[object] = []
    offsets = []
    for each in dis.get_instructions(code):
        offsets.append(each.offset)
        if each.opname == "EXTENDED_ARG" or not each.positions:
            continue
        spans.append(tuple(each.positions))
        line = each.positions.lineno
        if line and line not in raising and each.opname not in _PRELUDE:
            yield Goal(file, line), not ran.isdisjoint(offsets)
            # The instruction before a jump has the place of its test, or else the jump itself has.
            nearby = (tests[span] for span in spans[-2:] if span in tests)
            if "_IF_" in each.opname and (test := next(nearby, None)):
                targets = {after for before, after in steps if before in offsets} - {*offsets}
                for outcome, jumps in _outcomes(each.opname, test):
                    done = each.argval in targets if jumps else targets - {each.argval}
                    about = (test.lineno, test.col_offset, _text(test), outcome)
                    yield Goal(file, *about, jump_line=line), bool(done)
        offsets = []


_PRELUDE = ("RESUME", "RETURN_GENERATOR", "POP_TOP", "NOP")


def _outcomes(jump: str, test: ast.expr) -> list[tuple[str, bool]]:
    """Each outcome of a test, and whether the instruction jumps on it."""
    if "NONE" in jump and isinstance(test, ast.Compare):
        if_true = ("NOT_NONE" in jump) == isinstance(test.ops[0], ast.IsNot)
    else:
        if_true = "TRUE" in jump
    return [("true", if_true), ("false", not if_true)]


@lru_cache(maxsize=32)
def _syntax(source: SyntaxTree) -> tuple[dict[object, ast.expr], set[int]]:
    """The tests of a file by their places, and the lines of its `raise` and `assert` statements.

    They are taken from the syntax tree, since the instructions differ between Python's versions.
    """
    tests: dict[object, ast.expr] = {}
    raising: set[int] = set()
    for node in source.parents:
        if isinstance(node, ast.Raise | ast.Assert):
            raising.update(range(node.lineno, (node.end_lineno or 0) + 1))
        for test in _tests_of(node):
            tests[_span(test)] = test
            match test:
                case ast.Compare(left, [ast.Is() | ast.IsNot()], [ast.Constant(None)]):
                    tests[_span(left)] = test
                    # From 3.13 on, a comprehension's test for None has the place of the element.
                    if isinstance(node, ast.comprehension) and node.ifs == [test]:
                        tests[_span(getattr(source.parents[node], "elt", test))] = test
    return tests, raising


def _tests_of(node: ast.AST) -> Iterator[ast.expr]:
    match node:
        case ast.If(test) | ast.While(test) | ast.IfExp(test):
            yield from _operands(test)
        case ast.comprehension(ifs=tests):
            yield from (operand for test in tests for operand in _operands(test))


def _operands(test: ast.expr) -> Iterator[ast.expr]:
    """The parts of a condition that `and`, `or` and `not` join. A chain has no one jump."""
    match test:
        case ast.BoolOp(values=parts):
            yield from (operand for part in parts for operand in _operands(part))
        case ast.UnaryOp(ast.Not(), part):
            yield from _operands(part)
        case ast.Compare(ops=[_, _, *_]) | ast.IfExp():
            return
        case _:
            yield test


def _span(node: ast.expr) -> object:
    return node.lineno, node.end_lineno, node.col_offset, node.end_col_offset


def _text(test: ast.expr) -> str:
    text = ast.unparse(test)
    return text if len(text) <= 60 else f"{text[:56]} ..."
