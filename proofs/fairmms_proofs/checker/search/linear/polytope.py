"""The rows that take one path, and the worst of them, by linear programming."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any

import highspy
import numpy as np

from fairmms_proofs.checker.search.linear.traced import Array, Tape

_LARGEST_ITEM = 50.0
_SCALES = (np.arange(1, 200), np.arange(200, 4000), 10 ** np.arange(4, 7))
_NOISE = 1e-9


@dataclass(frozen=True)
class Goal:
    """An agent is failed if all of `has` lies below all of `needs`. Both are forms, one a row.

    `sign` is that of what she needs, which is scaled to a size of 1. `trait` tells goals apart.
    """

    has: Array
    needs: Array
    sign: int
    trait: Hashable = None


class Polytope:
    """The rows with the signs of `point` that give the comparisons on a tape the same outcomes."""

    def __init__(self, tape: Tape, point: Array, order: int) -> None:
        """With an `order` of 1 the values fall, and with -1 they rise."""
        axes = np.eye(len(point) + 1)
        steps = order * (axes[:-2] - axes[1:-1]) if order else axes[:0]
        pins = list(tape.zero.values())
        given = [*pins, *(-pin for pin in pins), *steps]
        self._forms = np.array([*given, *tape.sides.values()]).reshape(-1, len(axes))
        self._strict = np.array([False] * len(given) + [key > 0 for key in tape.sides], bool)
        self._pins, self._given = 2 * len(pins), len(given)
        self._size = np.append(np.sign(point), -abs(point).sum())[None]
        self._lowest = np.where(point < 0, -_LARGEST_ITEM, 0)

    def neediest(self, goal: Goal, aim: float) -> tuple[float, Array] | None:
        """The most that the agent can need while she has at most `aim`, and a row that does it."""
        return self._maximum((self._forms, 0, 0), (-goal.has, 0, -aim), (goal.needs, -1, 0))

    def poorest(self, goal: Goal) -> tuple[float, Array] | None:
        """The least that the agent can have, and a row that does it. It may lie on the boundary."""
        best = self._maximum((self._forms, 0, 0), (-goal.has, -1, 0), (goal.needs, 0, goal.sign))
        return best and (-best[0], best[1])

    def inside(self, goal: Goal, below: float, level: bool) -> Array | None:
        """A row well inside, on which she has less than `below`. With `level`, needs are equal."""
        best = self._maximum(
            (self._forms, -1.0 * self._strict, 0),
            (-goal.has, -1, -below),
            (goal.needs, 0, goal.sign),
            (-goal.needs if level else goal.needs[:0], 0, -goal.sign),
        )
        return best[1] if best and best[0] > _NOISE else None

    def turned(self, share: float) -> Array | None:
        """A row of the same total that follows this `share` of the path, and then leaves it."""
        turn = self._given + int(share * (len(self._forms) - self._given))
        best = self._maximum(
            (self._forms[: self._given], 0, 0),
            (self._forms[self._given : turn], -1, 0),
            (-self._forms[turn : turn + 1], -1, 0),
            (np.concatenate([self._size, -self._size]), 0, 0),
        )
        return best[1] if best and best[0] > _NOISE else None

    def rounded(self, point: Array, goal: Goal, below: float) -> Iterator[list[Fraction]]:
        """The coarsest rounding of a row that still fails the agent; with pins, finer ones too.

        It takes the path too, except that it may stay on a boundary on which the row lies.
        """
        forms = self._forms[self._pins :]  # No rounding would keep a pinned number.
        strict = self._strict[self._pins :] & (forms @ np.append(point, 1) > _NOISE)
        for scales in _SCALES:
            rows = np.round(scales[:, None] * point)
            needs = (rows @ goal.needs[:, :-1].T).min(1) if len(goal.needs) else scales
            units = np.where(abs(needs) > _NOISE, abs(needs), scales)
            points = np.column_stack([rows / units[:, None], np.ones(len(scales))])
            good = (points @ forms.T > np.where(strict, _NOISE, -_NOISE)).all(1)
            good &= (points @ goal.has.T < below - _NOISE).all(1)
            good &= (points @ goal.needs.T > goal.sign - _NOISE).all(1)
            for best in np.flatnonzero(good)[:1]:
                unit = Fraction(float(units[best])).limit_denominator(1000)
                yield [int(value) / unit for value in rows[best]]
                if not self._pins:
                    return

    def _maximum(self, *blocks: tuple[Array, Any, float]) -> tuple[float, Array] | None:
        """Maximise z. Each block is some forms, c and b, for which form + c z >= b.

        `None` means that there is no such row. If the solver fails, that is an error.
        """
        matrix = np.concatenate([forms for forms, _, _ in blocks])
        floors, start = -matrix[:, -1], 0
        for forms, weight, floor in blocks:
            rows = slice(start, start + len(forms))
            start = rows.stop
            matrix[rows, -1] = weight
            floors[rows] += floor
        at, columns = np.nonzero(matrix)
        height, width = matrix.shape
        solver = _solver()
        solver.passModel(
            *(width, height, len(at), highspy.MatrixFormat.kRowwise, highspy.ObjSense.kMaximize, 0),
            np.eye(width)[-1],
            np.append(self._lowest, -_LARGEST_ITEM),
            np.append(self._lowest + _LARGEST_ITEM, _LARGEST_ITEM),
            floors,
            np.full(height, np.inf),
            np.searchsorted(at, np.arange(height)).astype(np.int32),
            columns.astype(np.int32),
            matrix[at, columns],
            np.zeros(width, np.int32),
        )
        if solver.run() == highspy.HighsStatus.kError:
            # A process has one pool of threads. If our caller has made it, take it as it is.
            solver.setOptionValue("threads", 0)
            solver.run()
        if (status := solver.getModelStatus()) == highspy.HighsModelStatus.kInfeasible:
            return None
        if status != highspy.HighsModelStatus.kOptimal:
            raise RuntimeError(f"HiGHS ends with the status '{solver.modelStatusToString(status)}'")
        *row, best = solver.getSolution().col_value
        return best, np.array(row)


@cache
def _solver() -> Any:
    solver: Any = highspy.Highs()
    options = {"output_flag": False, "presolve": "off", "threads": 1, "simplex_scale_strategy": 0}
    for option, value in options.items():
        solver.setOptionValue(option, value)
    return solver
