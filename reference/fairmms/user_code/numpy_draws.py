"""Stand-ins for the draws of `numpy.random`. They return what numpy would, in numpy's own types."""

import math
from collections.abc import Iterator
from functools import partial
from numbers import Integral
from typing import Any

import numpy as np
from numpy.random import PCG64, Generator, RandomState, default_rng

from fairmms.core.choice import current_guide
from fairmms.user_code.draws import (
    UNFOLLOWED,
    Method,
    SharedGenerator,
    Uniform,
    draw_below,
    draw_weighted,
    is_steering,
    note_seed,
    seeding,
    steered,
)
from fairmms.user_code.patches import Replacement


def _choice(real: Method, /, a: Any, size: Any = None, replace: bool = True, p: Any = None) -> Any:
    model = real(a, size, replace, p)
    options = np.arange(a) if np.ndim(a) == 0 else np.asarray(a)
    left, taken = list(range(len(options))), []
    for _ in range(_count(size)):
        place = draw_below(len(left)) if p is None else draw_weighted([float(p[g]) for g in left])
        taken.append(left[place] if replace else left.pop(place))
    if size is None and np.ndim(a) != 0:
        return options[taken[0]]
    return _like(model, options[taken])


def _permutation(real: Method, /, x: Any) -> Any:
    model = real(x)
    return (np.asarray(x) if np.ndim(x) else np.arange(x))[_order(len(model))]


def _shuffle(real: Method, /, x: Any) -> None:
    real(x)
    before = x.copy() if isinstance(x, np.ndarray) else list(x)
    for place, source in enumerate(_order(len(x))):
        x[place] = before[source]


def _whole(
    real: Method, /, low: Any, high: Any = None, size: Any = None, dtype: Any = None, **more: Any
) -> Any:
    """Stand in for `integers` and `randint`."""
    model = real(low, high, size, **more, **({} if dtype is None else {"dtype": dtype}))
    low, high = (0, low) if high is None else (low, high)
    if not isinstance(low, Integral) or not isinstance(high, Integral):
        return NotImplemented
    count = int(high) - int(low) + bool(more.get("endpoint"))
    return _like(model, [int(low) + draw_below(count) for _ in range(_count(size))])


def _uniform(real: Method, /) -> Uniform:
    return Uniform()


_STAND_INS: dict[str, Method] = {
    "choice": _choice,
    "permutation": _permutation,
    "shuffle": _shuffle,
    **dict.fromkeys(("integers", "randint"), _whole),
    **dict.fromkeys(("rand", "random", "random_sample", "uniform"), _uniform),
}
"""Each is first given numpy's own method, which refuses bad arguments and shows what to return."""


def _count(size: Any) -> int:
    return 1 if size is None else math.prod(np.atleast_1d(size))


def _order(count: int) -> list[int]:
    """Draw a permutation of `range(count)`."""
    left = list(range(count))
    return [left.pop(draw_below(len(left))) for _ in range(count)]


def _like(model: Any, drawn: Any) -> Any:
    """The draws in the type and the shape of numpy's own result."""
    if isinstance(model, np.ndarray):
        return np.asarray(drawn, model.dtype).reshape(model.shape)
    return type(model)(drawn[0])


def _steered_method(kind: type, name: str) -> Method:
    """Wrap a method of numpy's generator class, so that a guide can decide its draws."""

    def on_a_spare(*arguments: Any, **options: Any) -> Any:
        return getattr(kind(PCG64(0)), name)(*arguments, **options)

    stand_in = _STAND_INS.get(name)
    return steered(getattr(kind, name), stand_in and partial(stand_in, on_a_spare))


class SteeredGenerator(Generator):
    """What `default_rng()` returns in a guided run, since numpy's own class cannot be changed."""

    @property
    def bit_generator(self) -> Any:
        if guide := current_guide():
            guide.unfollowed(UNFOLLOWED)
        return super().bit_generator


for _name in vars(Generator).keys() - vars(SteeredGenerator).keys():
    if not _name.startswith("_"):
        setattr(SteeredGenerator, _name, _steered_method(Generator, _name))


def _default_rng(seed: Any = None) -> Any:
    if seed is None and is_steering():
        return SteeredGenerator(PCG64())
    generator = default_rng(seed)
    if isinstance(seed, Integral):
        note_seed(generator, seed)
    return generator


def _fingerprint(generator: RandomState) -> tuple[bytes, int]:
    state: Any = generator.get_state()
    return state[1].tobytes(), state[2]


NUMPYS = SharedGenerator(
    np.random.shuffle.__self__,  # type: ignore[attr-defined]
    RandomState(),
    lambda source, target: target.set_state(source.get_state()),
    _fingerprint,
)


def replacements() -> Iterator[Replacement]:
    """What takes the place of the functions of `numpy.random`."""
    for name in set(np.random.__all__) - {"seed", "get_state", "set_state"}:
        if hasattr(RandomState, name):
            yield np.random, name, partial(_steered_method(RandomState, name), NUMPYS.generator)
    yield np.random, "seed", partial(seeding(RandomState.seed), NUMPYS.generator)
    yield np.random, "default_rng", _default_rng
