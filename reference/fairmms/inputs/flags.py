"""From flags to a `Setting`."""

from collections.abc import Iterable, Mapping, Set
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product
from typing import Any, TypedDict, cast

from fairmms.core.errors import InputError
from fairmms.core.exact import quoted
from fairmms.core.floats import read_factor
from fairmms.core.instance import Instance, Kind
from fairmms.core.setting import Setting
from fairmms.inputs.feasibility import Rule, as_feasibility


class Flags(TypedDict, total=False):
    """The keywords that choose a setting, beside `chores`, `submodular` and `ordered`."""

    mixed: bool
    subadditive: bool
    identical: bool
    binary: bool
    bivalued: bool
    weights: str | Iterable[object] | None
    cap: int | None
    feasible: Rule | None
    partial: bool
    bundles: int | None


_KINDS = ("chores", "mixed", "submodular", "subadditive")
_CLASHES = {
    **dict.fromkeys(combinations(_KINDS, 2), "choose one kind of values"),
    **dict.fromkeys(
        product(("chores", "mixed", "ordered"), ("submodular", "subadditive")),
        "value oracles are for goods, and have no order",
    ),
    **dict.fromkeys(
        product(("bivalued",), ("submodular", "subadditive")),
        "a value oracle has values for sets, and not for items",
    ),
    ("weights", "bundles"): "each defines a share of its own",
}


def as_setting(agents: int, items: int, **flags: Any) -> Setting:
    """The setting that these flags choose. Flags that mean nothing together are refused.

    >>> as_setting(2, 3, chores=True, weights="2,1").weights
    (Fraction(2, 3), Fraction(1, 3))
    """
    if unknown := flags.keys() - {*Flags.__annotations__, *_KINDS, "ordered"}:
        raise TypeError(f"got an unexpected keyword argument {min(unknown)!r}")
    weights = flags["weights"] = as_weights(flags.get("weights"), agents)
    for (one, other), reason in _CLASHES.items():
        if flags.get(one) and flags.get(other):
            raise InputError(f"--{one} and --{other} have no meaning together: {reason}")
    cap, bundles = (_positive(flags.get(name), name) for name in ("cap", "bundles"))
    setting = Setting(
        cast(Kind, next((kind for kind in _KINDS if flags.get(kind)), "goods")),
        ordered=bool(flags.get("ordered")),
        identical=bool(flags.get("identical")),
        binary=bool(flags.get("binary")),
        weights=weights,
        cap=cap,
        partial=bool(flags.get("partial")),
        bundles=None if bundles == agents else bundles,
        bivalued=bool(flags.get("bivalued")),
        feasible=as_feasibility(flags.get("feasible")),
    )
    setting.check_divisible(agents, items, partial=setting.partial)
    return setting


def setting_of(instance: Instance, parts: int | None = None, **flags: Any) -> Setting:
    """The setting for one instance: the flags, with its own kind, forbidden pairs and cap.

    Where both give a cap, the lower one holds. There are `parts` bundles, or one for each agent.
    """
    caps = (_positive(flags.pop("cap", None), "cap"), instance.cap)
    size = parts or len(instance.agents), len(instance.items)
    setting = as_setting(*size, cap=min(filter(None, caps), default=None), **flags)
    return replace(setting, kind=instance.kind, forbidden=instance.forbidden)


def as_weights(given: object, agents: int) -> tuple[Fraction, ...] | None:
    """Entitlements that add up to 1, or `None` if they are equal."""
    if given is None:
        return None
    entries = given.split(",") if isinstance(given, str) else given
    if not isinstance(entries, Iterable) or isinstance(entries, Mapping | Set):
        raise InputError(f"the weights must be a list, as in 2,1, not {quoted(given)}")
    try:
        weights = [Fraction(read_factor(entry)) for entry in entries]
    except InputError as error:
        raise InputError(f"cannot use the weights: {error}") from None
    if len(weights) != agents:
        raise InputError(f"give one weight for each agent: {agents}, not {len(weights)}")
    if min(weights) <= 0:
        raise InputError(f"the weights must be positive, and {min(weights)} is not")
    whole = sum(weights)
    return tuple(weight / whole for weight in weights) if len(set(weights)) > 1 else None


def _positive(count: object, name: str) -> int | None:
    if count is not None and (type(count) is not int or count < 1):
        raise InputError(f"--{name} must be a whole number, 1 or more, not {quoted(count)}")
    return count
