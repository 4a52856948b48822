"""What the installed fairmms offers, as JSON data. It runs on the release and on this tree."""

import dataclasses
import importlib.util
import inspect

import typer

from fairmms_cli.app import build_app

API_PAGE = [
    "fairmms",
    "fairmms.valuations",
    "fairmms.algorithms",
    "fairmms.fairness",
    "fairmms.majorization",
    "fairmms.formats",
    "fairmms.fairpyx",
    "fairmms_proofs",
    "fairmms_proofs.kernel",
    "fairmms_proofs.strategies",
]
REQUIRED = "required"


def parameters(thing):
    """`[name, kind, default]` for each parameter of a function or class of ours."""
    is_code = inspect.isfunction(thing) or inspect.ismethod(thing) or inspect.isclass(thing)
    if not is_code or not thing.__module__.startswith("fairmms"):
        return []
    if inspect.isclass(thing) and issubclass(thing, BaseException):
        return []
    return [
        [each.name, each.kind.name, _default(each)]
        for each in inspect.signature(thing).parameters.values()
    ]


def _default(parameter):
    if parameter.default is parameter.empty:
        return None if parameter.kind.name.startswith("VAR") else REQUIRED
    return repr(parameter.default) if " at 0x" not in repr(parameter.default) else "an object"


def members(thing):
    """The public attributes of a class of ours, each with its parameters."""
    if not inspect.isclass(thing) or not thing.__module__.startswith("fairmms"):
        return {}
    fields = [f.name for f in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
    names = {*fields, *dir(thing)} - set(dir(Exception))
    return {
        name: parameters(getattr(thing, name, None)) for name in sorted(names) if name[0] != "_"
    }


def api():
    """The parameters of each public name, and of each member of a public class."""
    found = {}
    for module in map(importlib.import_module, filter(importlib.util.find_spec, API_PAGE)):
        for name in module.__all__:
            thing, path = getattr(module, name), f"{module.__name__}:{name}"
            found[path] = parameters(thing)
            found |= {f"{path}.{member}": each for member, each in members(thing).items()}
    return found


def flags():
    """For `command --flag`: whether it takes a value, may be repeated, and is required."""
    group = typer.main.get_command(build_app())
    return {
        f"{name} {flag}": [not option.is_flag, option.multiple, option.required]
        for name, command in {"fairmms": group, **group.commands}.items()
        for option in command.params
        for flag in (*option.opts, *option.secondary_opts)
        if flag.startswith("-")
    }
