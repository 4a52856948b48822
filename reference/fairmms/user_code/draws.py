"""Let the guide of a run decide its random draws, so that a checker can follow every outcome.

This file steers Python's `random`, and `numpy_draws.py` steers `numpy.random`. A generator that
the function seeds itself gives the same numbers in every call, and is left alone.
"""

import inspect
import random
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from numbers import Integral
from typing import Any, TypeAlias

from fairmms.core.choice import current_guide
from fairmms.user_code.floats import as_read
from fairmms.user_code.patches import Replacement

Method: TypeAlias = Callable[..., Any]

UNFOLLOWED = "randomness, other than a choice, shuffle, sample, whole number or `random() < p`"


@dataclass(frozen=True)
class SharedGenerator:
    """The generator behind a module's functions, such as `random.shuffle`, and a twin of it.

    The two are kept in the same state. Reading a state is slow, so a draw from each is the usual
    way to see whether someone else has used the shared one.
    """

    generator: Any
    twin: Any
    copy_state: Callable[[Any, Any], None]
    """Sets the state of the second generator to that of the first."""
    fingerprint: Callable[[Any], Hashable]

    def stray_draw(self) -> float | None:
        """Draw from both generators, and return the shared one's number if the two differ."""
        drawn: float = self.generator.random()
        return None if drawn == self.twin.random() else drawn

    @property
    def is_in_step(self) -> bool:
        return self.fingerprint(self.generator) == self.fingerprint(self.twin)


class Draws:
    """The generators of one run.

    A steered draw leaves its generator as it is. So if a shared generator changes, the function
    has seeded it, or has drawn from it by a way that is not steered. Each run starts from another
    state, so only seeding can make two runs end in the same one.

    Attributes:
        marks: The seeds that the run has given and, once it is over, the next number of each
            shared generator that it changed. If two runs have other marks, chance is at work.
    """

    def __init__(self, shared: Sequence[SharedGenerator]) -> None:
        self.marks: tuple[Hashable, ...] = ()
        self._seeded: dict[int, object] = {}
        self._shared = {id(each.generator): each for each in shared}
        for each in shared:
            if each.stray_draw() is not None:
                each.copy_state(each.generator, each.twin)

    def is_seeded(self, generator: object) -> bool:
        if shared := self._shared.get(id(generator)):
            return not shared.is_in_step
        return id(generator) in self._seeded

    def note_seeding(self, generator: object, seed: object) -> None:
        """Record that a generator was seeded. A seed of `None` makes it count as unseeded again."""
        if seed is not None:
            self.marks += (repr(seed),)
            self._seeded[id(generator)] = generator  # Kept, so that no other gets its id.
            return
        self._seeded.pop(id(generator), None)
        if shared := self._shared.get(id(generator)):
            shared.copy_state(generator, shared.twin)

    def finish(self) -> None:
        """Note the shared generators that the run has changed, and put them back."""
        for each in self._shared.values():
            if (drawn := each.stray_draw()) is not None:
                self.marks += (drawn,)
                each.copy_state(each.twin, each.generator)


_draws: ContextVar[Draws | None] = ContextVar("draws", default=None)


@contextmanager
def steering(shared: Sequence[SharedGenerator]) -> Iterator[Draws]:
    """In the block, the current guide decides each draw of a generator that is patched."""
    token = _draws.set(draws := Draws(shared))
    try:
        yield draws
    finally:
        _draws.reset(token)
        draws.finish()


def is_steering() -> bool:
    return current_guide() is not None and _draws.get() is not None


def steered(real: Method, steer: Method | None = None) -> Method:
    """Wrap a generator's method, so that `steer` stands in for it during a guided run.

    `steer` gets the same arguments. If it does not take them, or returns `NotImplemented`, the
    guide is told that the draw is not followed, and the real method makes it.
    """
    signature = inspect.signature(steer) if steer else None

    def method(generator: Any, /, *arguments: Any, **options: Any) -> Any:
        guide, draws = current_guide(), _draws.get()
        if guide and draws and not draws.is_seeded(generator):
            if steer and _takes(signature, arguments, options):
                drawn = steer(*arguments, **options)
                if drawn is not NotImplemented:
                    return drawn
            guide.unfollowed(UNFOLLOWED)
        return real(generator, *arguments, **options)

    return method


def seeding(real: Method) -> Method:
    """Wrap a method that sets a generator's state, so that the run is told of the seed."""

    def method(generator: Any, /, *arguments: Any, **options: Any) -> None:
        real(generator, *arguments, **options)
        note_seed(generator, next(iter((*arguments, *options.values())), None))

    return method


def note_seed(generator: object, seed: object) -> None:
    """Tell the run, if there is one, that a generator has got this seed."""
    if draws := _draws.get():
        draws.note_seeding(generator, seed)


def draw_below(count: int) -> int:
    """Any whole number from 0 to `count - 1`, each as likely as the next."""
    guide = current_guide()
    return guide.draw(int(count)) if guide and count > 1 else 0


def draw_weighted(weights: Sequence[Any]) -> int:
    """Any position whose weight is positive, as likely as its weight says."""
    exact = [*map(_exactly, weights)]
    possible = [place for place, weight in enumerate(exact) if weight > 0]
    guide = current_guide()
    if guide is None or len(possible) == 1:
        return possible[0]
    return possible[guide.draw(len(possible), [exact[place] for place in possible])]


_real_uniform = random.Random().random


class Uniform:
    """Stands in for `random()`: a number in a range, which each comparison with a number narrows.

    Any other use of it is not followed, and settles it as a float in that range.
    """

    def __init__(self) -> None:
        self._low: Any = Fraction(0)
        self._high: Any = Fraction(1)
        self._settled: float | None = None

    def __lt__(self, bound: Any) -> Any:
        if self._settled is not None or type(bound) is Uniform or hasattr(bound, "__len__"):
            return float(self) < bound
        if bound <= self._low or bound >= self._high:
            return bool(bound >= self._high)
        bound = _exactly(bound)
        is_below = draw_weighted([bound - self._low, self._high - bound]) == 0
        self._low, self._high = (self._low, bound) if is_below else (bound, self._high)
        return is_below

    def __gt__(self, bound: Any) -> Any:
        return float(self) > bound if hasattr(bound, "__len__") else not self < bound

    __le__, __ge__ = __lt__, __gt__  # It equals a given number with probability 0.

    def __float__(self) -> float:
        if self._settled is None:
            if guide := current_guide():
                guide.unfollowed(UNFOLLOWED)
            self._settled = float(self._low + (self._high - self._low) * _real_uniform())
        return self._settled

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(float(self), name)

    __class__ = property(lambda _: float)


def _as_a_float(name: str) -> Method:
    return lambda self, *arguments: getattr(float(self), name)(*arguments)


for _name in ("add", "sub", "mul", "truediv", "floordiv", "mod", "pow"):
    for _method in (f"__{_name}__", f"__r{_name}__"):
        setattr(Uniform, _method, _as_a_float(_method))
for _name in ("neg", "abs", "int", "round", "bool", "eq", "hash", "format", "repr"):
    setattr(Uniform, f"__{_name}__", _as_a_float(f"__{_name}__"))


def _exactly(number: Any) -> Any:
    if isinstance(number, float):
        return as_read(number) or Fraction(number)
    return int(number) if isinstance(number, Integral) else number


def _takes(signature: Any, arguments: Sequence[Any], options: dict[str, Any]) -> bool:
    """Whether a function with this signature accepts these arguments."""
    try:
        signature.bind(*arguments, **options)
    except TypeError:
        return False
    return True


def _choices(
    population: Sequence[Any], weights: Any = None, *, cum_weights: Any = None, k: int = 1
) -> Any:
    """Stand in for `random.choices`, leaving bad arguments to the real method."""
    if weights is None and cum_weights is None:
        return [population[draw_below(len(population))] for _ in range(k)]
    if weights is not None and cum_weights is not None:
        return NotImplemented
    if weights is None:
        weights = [high - low for low, high in pairwise([0, *map(_exactly, cum_weights)])]
    weights = list(weights)
    if len(weights) != len(population) or any(w < 0 for w in weights) or not sum(weights) > 0:
        return NotImplemented
    return [population[draw_weighted(weights)] for _ in range(k)]


PYTHONS = SharedGenerator(
    random.seed.__self__,  # type: ignore[attr-defined]
    random.Random(),
    lambda source, target: target.setstate(source.getstate()),
    random.Random.getstate,
)


def replacements() -> Iterator[Replacement]:
    """What takes the place of the methods and functions of `random`."""
    stand_ins: dict[str, Method] = {
        "choices": _choices,
        "getrandbits": lambda bits, /: draw_below(1 << bits),
        "random": Uniform,
    }
    for kind in (random.Random, random.SystemRandom):
        methods = {name: steered(getattr(kind, name), steer) for name, steer in stand_ins.items()}
        if kind is random.Random:
            methods |= {name: seeding(getattr(kind, name)) for name in ("seed", "setstate")}
            for name, method in methods.items():
                yield random, name, method.__get__(PYTHONS.generator)
        # choice, shuffle, sample, randrange and randint all come down to this one method, also
        # when they are imported by name. Without it their draws would be noticed, but not followed.
        if below := getattr(kind, "_randbelow", None):
            methods["_randbelow"] = steered(below, draw_below)
        yield from ((kind, name, method) for name, method in methods.items())
