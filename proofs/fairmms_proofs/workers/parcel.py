"""Send Python objects, with the user's code that they need, to a process that has neither."""

import functools
import io
import linecache
import marshal
import pickle
import sys
from collections.abc import Collection
from contextlib import ExitStack
from dataclasses import dataclass
from importlib.machinery import ModuleSpec
from types import CodeType, ModuleType
from typing import Any

import cloudpickle

from fairmms.core.errors import InputError
from fairmms.user_code.loading import load_function, spec_of
from fairmms.user_code.origin import describe_crash, owner_of_module
from fairmms_proofs.workers.failures import PoolLost
from fairmms_proofs.workers.sources import Source, sources_of

_CACHED_FUNCTION = type(functools.cache(print))


class Unsendable(InputError):
    """The user's code holds an object that cannot be pickled."""


class Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    """Also pickles closures, cached functions and Z3's terms."""

    users_modules: Collection[str] = ()

    @classmethod
    def dumps(cls, thing: object, users_modules: Collection[str] = ()) -> bytes:
        file = io.BytesIO()
        pickler = cls(file)
        pickler.users_modules = users_modules
        pickler.dump(thing)
        return file.getvalue()

    def reducer_override(self, thing: Any) -> Any:
        z3 = sys.modules.get("z3")  # A plain run never loads it.
        if isinstance(thing, CodeType):  # cloudpickle would drop the name of its file
            return marshal.loads, (marshal.dumps(thing),)
        if z3 and isinstance(thing, z3.ExprRef):
            return z3.deserialize, (thing.serialize(),)
        if z3 and isinstance(thing, z3.FuncDeclRef):
            arguments = [z3.FreshConst(thing.domain(at)) for at in range(thing.arity())]
            return z3.ExprRef.decl, (thing(*arguments),)
        if type(thing) is _CACHED_FUNCTION and owner_of_module(thing.__module__) == "user":
            return _cached, (thing.__wrapped__, thing.cache_parameters())
        return super().reducer_override(thing)


class ReloadingPickler(Pickler):
    """Pickles a function from `file.py:f` by that name, so that the receiver loads it anew."""

    def reducer_override(self, thing: Any) -> Any:
        if spec := spec_of(thing):
            return load_function, (spec,)
        return super().reducer_override(thing)


@dataclass(frozen=True)
class Parcel:
    """A pickled object, with the user's functions by value and the globals that they have now.

    Her files come along, for the imports that run only inside a function.
    """

    content: bytes
    sources: dict[str, Source]

    @classmethod
    def of(cls, thing: object, pickler: type[Pickler] = Pickler) -> "Parcel":
        if isinstance(thing, Parcel):
            return thing
        sources = _DELIVERED.sources | sources_of(thing, ["user"])
        with ExitStack() as undo:
            by_value = cloudpickle.list_registry_pickle_by_value()
            for name in (sources.keys() & sys.modules.keys()) - by_value:
                cloudpickle.register_pickle_by_value(sys.modules[name])
                undo.callback(cloudpickle.unregister_pickle_by_value, sys.modules[name])
            try:
                return cls(pickler.dumps(thing, sources), sources)
            except Exception as error:
                raise Unsendable(
                    f"cannot send your code to a worker ({error}); "
                    "make that object inside the function that uses it"
                ) from None

    def opened(self) -> Any:
        _DELIVERED.add(self.sources)
        try:
            return pickle.loads(self.content)
        except Exception as error:
            raise PoolLost(f"a worker cannot load your code: {describe_crash(error)}") from None


def _cached(function: Any, parameters: dict[str, Any]) -> Any:
    return functools.lru_cache(**parameters)(function)


class Delivered:
    """Imports the files that came in parcels, in preference to any that this machine has."""

    def __init__(self) -> None:
        self.sources: dict[str, Source] = {}

    def add(self, sources: dict[str, Source]) -> None:
        if sources and self not in sys.meta_path:
            sys.meta_path.insert(0, self)
        self.sources |= sources
        for source in sources.values():
            lines = source.text.splitlines(keepends=True)
            linecache.cache[source.file] = (len(source.text), None, lines, source.file)

    def find_spec(self, name: str, *_: object, **__: object) -> ModuleSpec | None:
        if (source := self.sources.get(name)) is None or not source.file:
            return None
        spec = ModuleSpec(name, self, origin=source.file)  # type: ignore[arg-type]
        spec.submodule_search_locations = source.folders
        spec.has_location = True
        return spec

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        source = self.sources[module.__name__]
        exec(compile(source.text, source.file, "exec"), vars(module))


_DELIVERED = Delivered()
