"""A numbered series of walks. Each depends on the seed and its number, and not on the clock."""

import pickle
import time
from dataclasses import dataclass, replace
from random import Random

from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.search.crowd import Breeder
from fairmms_proofs.checker.search.path_walk import PathWalk
from fairmms_proofs.checker.search.record import Record
from fairmms_proofs.checker.search.series import Outing
from fairmms_proofs.checker.search.value_walk import ValueWalk
from fairmms_proofs.checker.symbolic.explorer import Explorer
from fairmms_proofs.workers.alarm import alarm


@dataclass(frozen=True)
class _Style:
    traced: bool
    identical: bool
    length: float = 1


_STYLES = (
    _Style(traced=True, identical=True),
    _Style(traced=False, identical=False, length=0.5),
    _Style(traced=True, identical=False, length=2),
    _Style(traced=False, identical=True, length=0.5),
    _Style(traced=True, identical=True),
    _Style(traced=True, identical=False, length=2),
)
_FIRST_STEPS = 50
_DOUBLINGS = 5


def advanced(explorer: Explorer, outing: Outing, seconds: float) -> Outing:
    """The outing after some more steps."""
    question, deadline = explorer.question, time.monotonic() + seconds
    if outing.paused:
        walk, record, steps = pickle.loads(outing.paused)
    else:
        record = Record(explorer.minimising, outing.worst)
        walk, steps = _started(question, outing, record)
    taken, over = outing.steps, False
    with explorer.patched():
        while not over and (taken == outing.steps or time.monotonic() < deadline):
            with alarm(explorer.patience):
                walk.step(question)
            taken += 1
            over = taken >= steps or walk.stuck or record.counterexample is not None
    paused = None if over else pickle.dumps((walk, record, steps))
    return Outing(outing.seed, outing.number, record.worst, record.counterexample, taken, paused)


def _started(
    question: Question, outing: Outing, record: Record
) -> tuple[PathWalk | ValueWalk, int]:
    """Walks grow longer round by round. From then on, lengths vary."""
    random, setting = Random(f"{outing.seed} {outing.number}"), question.setting
    lap, place = divmod(outing.number, len(_STYLES))
    style = _STYLES[place]
    doublings = lap if lap <= _DOUBLINGS else random.randint(2, _DOUBLINGS + 1)
    steps = int(_FIRST_STEPS * style.length * 2**doublings)
    # Identical and ordered instances are thin slices of the rest, and rich in hard cases.
    ordered = setting.ordered or ((lap + place) % 2 == 0 and not setting.has_oracles)
    setting = replace(setting, identical=setting.identical or style.identical, ordered=ordered)
    breeder = Breeder(setting, question.agents, question.items, random)
    linear = question.has_plain_demands or callable(question.claim)
    if not (style.traced and linear) or setting.has_oracles or setting.binary:
        return ValueWalk(breeder, record), steps
    claimed = float(-question.ratio if question.kind == "chores" else question.ratio)
    return PathWalk(breeder, record, None if record.minimising else claimed), steps
