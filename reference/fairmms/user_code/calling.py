"""The conditions under which a user's function is called."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from fairmms.core.choice import current_guide
from fairmms.user_code.floats import Readings, reading_floats


@contextmanager
def as_meant(floats: Readings | None) -> Iterator[None]:
    """Run a user's function as a verdict means it: floats are fractions, and draws are choices.

    The readings are noted in `floats`. Draws stay random unless the run has a guide.
    """
    with ExitStack() as stack:
        stack.enter_context(reading_floats(floats))
        if current_guide() is not None:
            from fairmms.user_code.draws import draws_as_choices  # It loads numpy.

            stack.enter_context(draws_as_choices())
        yield
