"""Copies of a user's code that share no state with the original, within one interpreter."""

import pickle
import sys
from abc import ABCMeta
from collections.abc import Iterator
from contextlib import contextmanager
from types import GetSetDescriptorType, MemberDescriptorType, ModuleType
from typing import Any
from weakref import WeakValueDictionary

from fairmms.user_code.origin import describe_crash
from fairmms_proofs.workers.failures import PoolLost
from fairmms_proofs.workers.parcel import Delivered, Parcel, Pickler

_NEEDED_AT_CREATION = ("__module__", "__slots__", "__orig_bases__")
_MADE_BY_PYTHON = ("_abc_impl", "__annotate_func__")
_shared_classes: WeakValueDictionary[int, type] = WeakValueDictionary()


class Copies:
    """One worker's copies: of objects, and of the user's modules that those import as they run."""

    def __init__(self) -> None:
        self._files = Delivered()
        self._modules: dict[str, ModuleType] = {}

    def of(self, thing: object) -> Any:
        """A copy in which the user's functions have globals of their own, and empty caches."""
        parcel = Parcel.of(thing, pickler=_CopyingPickler)
        sources = parcel.sources.items()
        self._files.sources |= {n: s for n, s in sources if s.file and n != "__main__"}
        try:
            return pickle.loads(parcel.content)
        except Exception as error:
            raise PoolLost(f"a worker cannot load your code: {describe_crash(error)}") from None

    @contextmanager
    def modules(self) -> Iterator[None]:
        """Within the block, an import of one of the user's modules gives this worker's own."""
        originals = self._take_out()
        sys.modules.update(self._modules)
        sys.meta_path.insert(0, self._files)
        try:
            yield
        finally:
            sys.meta_path.remove(self._files)
            self._modules = self._take_out()
            sys.modules.update(originals)

    def _take_out(self) -> dict[str, ModuleType]:
        return {name: sys.modules.pop(name) for name in self._files.sources if name in sys.modules}


class _CopyingPickler(Pickler):
    """Copies the user's classes, where cloudpickle would give back the original, changed.

    A class with a metaclass of its own, such as an enumeration, cannot be rebuilt and is shared.
    """

    def reducer_override(self, thing: Any) -> Any:
        if not isinstance(thing, type) or thing.__module__ not in self.users_modules:
            return super().reducer_override(thing)
        if type(thing) not in (type, ABCMeta):
            _shared_classes[id(thing)] = thing
            return _shared_class, (id(thing),)
        attributes = {
            name: value
            for name, value in vars(thing).items()
            if name not in _MADE_BY_PYTHON
            and not isinstance(value, GetSetDescriptorType | MemberDescriptorType)
        }
        first = {name: attributes.pop(name) for name in _NEEDED_AT_CREATION if name in attributes}
        skeleton = (thing.__name__, thing.__bases__, first | {"__qualname__": thing.__qualname__})
        return type(thing), skeleton, attributes, None, None, _set_attributes


def _shared_class(number: int) -> type:
    return _shared_classes[number]


def _set_attributes(kind: type, attributes: dict[str, object]) -> None:
    for name, value in attributes.items():
        setattr(kind, name, value)
