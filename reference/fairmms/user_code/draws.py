"""A draw from a finite set, by `random` or `numpy.random`, as a free choice of a guided run.

A generator that the function seeds itself gives the same numbers in every call, and is left alone.
"""

import inspect
import random
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from functools import partial
from numbers import Integral
from typing import Any, TypeAlias

import numpy as np
from numpy.random import PCG64, Generator, RandomState, default_rng

from fairmms.core.choice import current_guide
from fairmms.user_code.patches import Patches, Replacement

Method: TypeAlias = Callable[..., Any]

_UNFOLLOWED = "randomness, other than an unweighted choice, shuffle, sample or whole number"


class _Run(ExitStack):
    """The generators that one run has seeded. When it ends they are put back as they were."""

    def __init__(self) -> None:
        super().__init__()
        self.seeded: set[int] = set()


_run: ContextVar[_Run | None] = ContextVar("draws", default=None)


@contextmanager
def draws_as_choices() -> Iterator[None]:
    """In the block, the current guide decides each draw."""
    with PATCHED_GENERATORS, _Run() as run:
        token = _run.set(run)
        try:
            yield
        finally:
            _run.reset(token)


def _steered(real: Method, steer: Method | None = None, spare: Method | None = None) -> Method:
    """A method of a generator. `steer` stands in for it, if it takes the arguments.

    The real method goes first, on a `spare` generator, and raises whatever it would have.
    """
    signature = steer and inspect.signature(steer)

    def draw(generator: Any, /, *arguments: Any, **options: Any) -> Any:
        guide, run = current_guide(), _run.get()
        if guide and run and id(generator) not in run.seeded:
            if steer and _takes(signature, arguments, options):
                if spare:
                    real(spare(0), *arguments, **options)
                return steer(*arguments, **options)
            guide.unfollowed(_UNFOLLOWED)
        return real(generator, *arguments, **options)

    return draw


def _takes(signature: Any, arguments: Sequence[Any], options: dict[str, Any]) -> bool:
    try:
        given = signature.bind(*arguments, **options).arguments
    except TypeError:
        return False
    numbers = (given.get(name) for name in ("size", "low", "high"))
    return all(number is None or isinstance(number, Integral) for number in numbers)


def _seeding(real: Method, get_state: Method, set_state: Method) -> Method:
    def seed(generator: Any, /, *arguments: Any, **options: Any) -> None:
        if run := _run.get():
            run.callback(set_state, generator, get_state(generator))
            is_fixed = next(iter((*arguments, *options.values())), None) is not None
            (run.seeded.add if is_fixed else run.seeded.discard)(id(generator))
        real(generator, *arguments, **options)

    return seed


def _below(count: int) -> int:
    guide = current_guide()
    return guide.choose(int(count)) if guide and count > 1 else 0


def _choices(population: Sequence[Any], *, k: int = 1) -> list[Any]:
    return [population[_below(len(population))] for _ in range(k)]


def _choice(a: Any, size: int | None = None, replace: bool = True) -> Any:
    options = np.arange(a) if np.ndim(a) == 0 else np.asarray(a)
    left, taken = list(range(len(options))), []
    for _ in range(1 if size is None else size):
        taken.append(left[_below(len(left))])
        if not replace:
            left.remove(taken[-1])
    drawn = options[taken[0] if size is None else taken]
    return int(drawn) if size is None and np.ndim(a) == 0 else drawn


def _permutation(x: Any) -> Any:
    return _choice(x, len(x) if np.ndim(x) else int(x), replace=False)


def _shuffle(x: Any) -> None:
    order = _permutation(len(x))
    if isinstance(x, np.ndarray):
        x[:] = x[order]
    else:
        x[: len(x)] = [x[place] for place in order]


def _whole(low: int, high: int | None = None, size: int | None = None) -> Any:
    low, high = (0, low) if high is None else (low, high)
    drawn = [low + _below(high - low) for _ in range(1 if size is None else size)]
    return drawn[0] if size is None else np.array(drawn, int)


_NUMPY_DRAWS: dict[str, Method] = {
    "choice": _choice,
    "permutation": _permutation,
    "shuffle": _shuffle,
    "randint": _whole,
    "integers": _whole,
}


class _Unseeded:
    """What `default_rng()` returns in a guided run, since numpy's own class cannot be changed."""

    def __getattr__(self, name: str) -> Method:
        method = getattr(Generator, name)

        def real(generator: object, /, *arguments: Any, **options: Any) -> Any:
            return method(default_rng() if generator is self else generator, *arguments, **options)

        return partial(_steered(real, _NUMPY_DRAWS.get(name), default_rng), self)


def _default_rng(seed: Any = None) -> Any:
    if seed is None and current_guide() and _run.get():
        return _Unseeded()
    return seed if isinstance(seed, _Unseeded) else default_rng(seed)


def _legacy_rng(seed: int) -> RandomState:
    return RandomState(PCG64(seed))


def _replacements() -> list[Replacement]:
    python: Any = random.Random
    state = python.__base__.getstate, python.__base__.setstate
    methods = {
        "choices": _steered(python.choices, _choices),
        "getrandbits": _steered(python.getrandbits, lambda bits, /: _below(1 << bits)),
        "random": _steered(python.random),
        "seed": _seeding(python.seed, *state),
    }
    numpys = {
        name: _steered(getattr(RandomState, name), _NUMPY_DRAWS.get(name), _legacy_rng)
        for name in np.random.__all__
        if hasattr(RandomState, name)
    }
    numpys["seed"] = _seeding(RandomState.seed, RandomState.get_state, RandomState.set_state)
    shared, numpys_shared = vars(random)["_inst"], vars(np.random.mtrand)["_rand"]
    return [
        # choice, shuffle, sample, randrange and randint all come down to this one.
        (python, "_randbelow", _steered(python._randbelow, _below)),
        *((python, name, method) for name, method in methods.items()),
        *((random, name, partial(method, shared)) for name, method in methods.items()),
        *((np.random, name, partial(method, numpys_shared)) for name, method in numpys.items()),
        (np.random, "default_rng", _default_rng),
    ]


PATCHED_GENERATORS = Patches(_replacements)
