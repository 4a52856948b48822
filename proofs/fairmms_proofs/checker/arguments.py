"""Read the arguments of a check, and refuse those that make no sense."""

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import TypeAlias

from fairmms.core.errors import InputError
from fairmms.core.ratio import parse_ratio
from fairmms.core.setting import Setting
from fairmms.fairness.notions import NOTIONS, Notion, check_notions, find_notion
from fairmms.inputs.flags import as_setting
from fairmms.running.catalogue import Function, find_algorithm
from fairmms.user_code.loading import load_function
from fairmms_proofs.checker.question import SEVERAL_RUNS, TRUTHFUL, Predicate, Question

Notions: TypeAlias = str | Predicate | Iterable[str | Predicate]
"""A notion's name, a predicate, `"file.py:predicate"`; or several, in a list or joined by `+`."""

MAX_AGENTS, MAX_ITEMS, MAX_SUBMODULAR_ITEMS = 20, 40, 10


def ask(
    algorithm: str | Function,
    *,
    agents: int,
    items: int,
    flags: Mapping[str, object],
    assume: str | Predicate | None,
    claim: str | Predicate = "mms",
    ratio: object = None,
    strict_floats: bool = False,
) -> Question:
    """Validate the arguments of `check` and `worst_case`."""
    setting = sized_setting(agents, items, flags)
    found = find_algorithm(algorithm, setting.kind).under(setting)
    wanted: Notion | Predicate | str
    if isinstance(claim, str) and claim.strip().lower() in SEVERAL_RUNS:
        claim = wanted = claim.strip().lower()
    else:
        wanted = read_notion(claim)
        claim = wanted.name if isinstance(wanted, Notion) else wanted
    check_notions([wanted] if isinstance(wanted, Notion) else [], setting, agents, items)
    if claim == TRUTHFUL and setting.identical:
        raise InputError("truthful has no meaning with --identical, which leaves no other report")
    name, usual = found.name, Fraction(1)
    is_capped = found.takes == "cap" and not (setting.bundles or setting.feasible)
    if found.guarantee and claim == "mms" and (setting.has_plain_share or is_capped):
        usual = found.guarantee(agents)
    if found.is_built_in and (unheeded := found.unheeded(setting)):
        name += f" (which takes no account of {' and '.join(unheeded)})"
    return Question(
        found.function,
        name,
        agents,
        items,
        setting,
        claim,
        usual if ratio is None else read_ratio(ratio, wanted, agents),
        None if assume is None else read_predicate(assume, "assumption"),
        strict_floats,
    )


def sized_setting(agents: int, items: int, flags: Mapping[str, object]) -> Setting:
    """Return the setting that the flags describe, or raise `InputError` for a bad size."""
    oracles = flags.get("submodular") or flags.get("subadditive")
    _check_size(agents, "agents", 1, MAX_AGENTS)
    _check_size(items, "items", 1, MAX_SUBMODULAR_ITEMS if oracles else MAX_ITEMS)
    setting = as_setting(agents, items, **flags)
    _check_size(setting.bundles or 1, "bundles", 1, MAX_ITEMS)
    return setting


def listed(notions: Notions) -> list[str | Predicate]:
    """Split a joint claim into its notions. A `+` in a file's path does not split it.

    >>> listed("ef1+c++/my.py:f+pareto")
    ['ef1', 'c++/my.py:f', 'pareto']
    >>> listed("ef1+/home/my.py:f")
    ['ef1', '/home/my.py:f']
    """
    if not isinstance(notions, str):
        parts: list[str | Predicate]
        parts = list(notions) if isinstance(notions, Iterable) else [notions]
        if not parts:
            raise InputError("name at least one notion")
        return parts
    names = "|".join([*NOTIONS, *SEVERAL_RUNS])
    found = re.findall(
        rf"(?:^|\+)((?i:{names})(?=\+/)|[\w -]*(?=\+(?![+/])|$)|.*?\.py:\w+|[^+]*)", notions
    )
    return list(found) if "+".join(found) == notions else [notions]


def read_notion(given: object) -> Notion | Predicate:
    if isinstance(given, str) and given.strip().lower() in SEVERAL_RUNS:
        raise InputError(f"{given} is a claim about an algorithm, and only check takes it")
    if isinstance(given, str) and ":" not in given:
        return find_notion(given)
    return read_predicate(given, "claim")


def read_ratio(ratio: object, notion: Notion | Predicate | str, agents: int) -> Fraction:
    if not (notion.takes_ratio if isinstance(notion, Notion) else isinstance(notion, str)):
        raise InputError("a ratio goes with a notion such as mms, not with pareto or a predicate")
    return parse_ratio(ratio, agents)


def read_predicate(given: object, role: str) -> Predicate:
    if isinstance(given, str):
        return load_function(given)
    if not callable(given):
        raise InputError(f"the {role} must be a function or file.py:function, not {given!r}")
    return given


def _check_size(size: object, noun: str, least: int, most: int) -> None:
    if type(size) is not int or not least <= size <= most:
        raise InputError(f"the number of {noun} must be from {least} to {most}, not {size!r}")
