"""Use our algorithms in fairpyx, and fairpyx's algorithms here. Needs `pip install fairpyx`."""

from collections.abc import Callable, Sequence
from typing import Any

from fairmms.core.errors import InputError
from fairmms.core.instance import Row
from fairmms.inputs.unchecked_table import warn
from fairmms.running.allocation import allocate
from fairmms.running.catalogue import Function

__all__ = ["from_fairpyx", "to_fairpyx"]

_LIMITS = ("categories_capacities", "_agent_target_weights")


def to_fairpyx(
    algorithm: str | Function | None = None,
    *,
    chores: bool = False,
    time_limit: float | None = None,
) -> Callable[..., None]:
    """One of our algorithms, to pass to `fairpyx.divide`. The arguments are those of `allocate`.

    Each item is given once. If the result would break a capacity or a conflict, which this
    adapter does not pass on, it raises `InputError`. Unequal entitlements, categories and target
    weights are not passed on either, and give an `InputWarning`.
    """

    def divide(builder: Any, explanation_logger: Any = None) -> None:
        instance = builder.instance
        agents, items = list(builder.remaining_agents()), list(builder.remaining_items())
        values = {
            agent: {item: instance.agent_item_value(agent, item) for item in items}
            for agent in agents
        }
        if any(builder.remaining_item_capacities[item] > 1 for item in items):
            warn("item capacities are not modelled: each item goes to one agent")
        if len({instance.agent_entitlement(agent) for agent in agents}) > 1:
            warn("entitlements are not modelled: the algorithm treats all agents as equal")
        if any(getattr(instance, name, None) for name in _LIMITS):
            warn("categories and target weights are not modelled: the result may break them")
        result = allocate(
            values,
            chores=chores,
            algorithm=algorithm,
            trace=explanation_logger is not None,
            time_limit=time_limit,
        )
        for sentence in result.explain():
            explanation_logger.info(sentence)
        for caveat in result.caveats:
            warn(caveat)
        try:
            for agent, bundle in result.named().items():
                for item in bundle:
                    builder.give(agent, item)
        except ValueError as error:
            raise InputError(f"capacities and conflicts are not modelled: {error}") from None

    return divide


def from_fairpyx(
    algorithm: Callable[..., object],
    *,
    number: Callable[[Any], object] | None = None,
    **options: Any,
) -> Function:
    """A fairpyx algorithm as `f(values) -> bundles`, to allocate, audit, compare or check.

    Args:
        algorithm: What `fairpyx.divide` takes.
        number: Converts each value, such as `float` for an algorithm that needs floats.
            By default the values are passed as they are.
        options: Passed on to the algorithm.
    """
    try:
        import fairpyx
    except ImportError as error:
        raise InputError(f"this needs fairpyx (pip install fairpyx): {error}") from None

    def function(values: Sequence[Row]) -> list[list[int]]:
        valuations = {
            agent: {item: number(value) if number else value for item, value in enumerate(row)}
            for agent, row in enumerate(values)
        }
        result = fairpyx.divide(algorithm, instance=fairpyx.Instance(valuations), **options)
        return [list(result[agent]) for agent in valuations]

    function.__name__ = getattr(algorithm, "__name__", "fairpyx")
    return function
