"""The conditions under which a user's function is called."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib.util import find_spec

from fairmms.core.choice import current_guide
from fairmms.user_code import draws
from fairmms.user_code.draws import Draws, SharedGenerator
from fairmms.user_code.floats import Readings, reading_floats
from fairmms.user_code.patches import Patches


@contextmanager
def as_meant(floats: Readings | None, real_draws: bool = False) -> Iterator[Draws | None]:
    """Within the block, read floats as fractions and let the guide decide the random draws.

    The readings are noted in `floats`. Draws stay random without a guide, or with `real_draws`.
    """
    with reading_floats(floats):
        if real_draws or current_guide() is None:
            yield None
            return
        patches, shared = generators()
        with patches, draws.steering(shared) as run:
            yield run


@cache
def generators() -> tuple[Patches, list[SharedGenerator]]:
    """The patches that steer the random generators, and the shared generators among those.

    It loads numpy, if that is installed, since a function may import it while it runs.
    """
    replacements, shared = [*draws.replacements()], [draws.PYTHONS]
    if find_spec("numpy"):
        from fairmms.user_code import numpy_draws

        replacements += numpy_draws.replacements()
        shared.append(numpy_draws.NUMPYS)
    return Patches(lambda: replacements), shared
