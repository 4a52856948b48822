"""Let `type(value)` give `Fraction` for an unknown value, as it does for a real one.

`isinstance` asks the object, but `type` does not. So while a function runs on unknowns, its module
gets a `type` of ours.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

from fairmms_proofs.checker.symbolic.numbers import Symbolic


class _LikeType(type):
    def __call__(cls, *arguments: Any, **options: Any) -> Any:
        found = type(*arguments, **options)
        return Fraction if found is Symbolic else found

    def __instancecheck__(cls, instance: object) -> bool:
        return isinstance(instance, type)

    def __subclasscheck__(cls, subclass: type) -> bool:
        return issubclass(subclass, type)

    def __getitem__(cls, parameter: Any) -> Any:
        return type[parameter]


class _Type(type, metaclass=_LikeType):
    pass


@contextmanager
def disguised(namespaces: Sequence[dict[str, Any]]) -> Iterator[None]:
    """In the block, these globals have our `type`."""
    for names in namespaces:
        names["type"] = _Type
    try:
        yield
    finally:
        for names in namespaces:
            del names["type"]
