"""Whether one property holds of an allocation, with a witness if it does not."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain

from fairmms.core.errors import InputError
from fairmms.core.exact import Number
from fairmms.core.instance import Bundles, Instance
from fairmms.core.phrases import listing
from fairmms.core.setting import Setting
from fairmms.fairness.demands import ShareViolation, Violation, first_failure
from fairmms.fairness.notions import Notion
from fairmms.fairness.screening import demands_at_risk
from fairmms.fairness.searches import Searches
from fairmms.fairness.sentences import Wording
from fairmms.user_code.floats import reading_floats
from fairmms.user_code.origin import describe_crash
from fairmms.user_code.predicates import answer_of, why_false
from fairmms.valuations import Valuation
from fairmms.valuations.wrappers import AsFractions


@dataclass(frozen=True)
class Finding:
    """Whether a property holds; `None` means that time ran out before that was decided.

    Unless it holds, `reason` is a sentence. A failure has a witness: the `violation` of a
    fairness notion, or the `items` that are left over, given twice or against a constraint.
    """

    holds: bool | None
    reason: str | None = None
    violation: Violation | None = None
    items: tuple[int, ...] = ()


def notion_finding(
    notion: Notion, instance: Instance, bundles: Bundles, searches: Searches, ratio: Number = 1
) -> Finding:
    """Judge one notion of fairness on an allocation.

    A value below a share's lower bound is a failure. One that is only below its upper bound leaves
    the notion undecided.
    """
    wording = Wording(instance.agents, instance.items, bundles, searches.setting)
    doubt = None
    with searches.deadline.settling() if notion.costly else nullcontext():
        for demand in demands_at_risk(notion, searches, bundles, ratio):
            if found := first_failure([demand]):
                return Finding(False, wording.tell(notion, found, ratio), found)
            for way in demand if isinstance(demand, list) else ():
                if isinstance(way, ShareViolation) and way.value < ratio * way.share.upper:
                    doubt = doubt or wording.tell(notion, way, ratio, doubt="perhaps ")
        return Finding(None, doubt) if doubt else Finding(True)
    return Finding(None, "the search was stopped; a longer time limit may decide it")


def item_findings(
    instance: Instance, given: Bundles, setting: Setting
) -> Iterator[tuple[str, Finding]]:
    """Whether each item is given once, and whether each constraint is kept."""
    copies = Counter(chain(*given))
    left = [item for item in range(len(instance.items)) if not copies[item]]
    yield "complete", _item_finding(instance, left, "given to nobody")
    repeated = sorted(item for item, count in copies.items() if count > 1)
    yield "disjoint", _item_finding(instance, repeated, "given more than once")
    yield from constraint_findings(instance, given, setting)


def constraint_findings(
    instance: Instance, given: Bundles, setting: Setting
) -> Iterator[tuple[str, Finding]]:
    """A finding for each constraint that the setting has."""
    if cap := setting.cap:
        overfull = next((bundle for bundle in given if len(bundle) > cap), ())
        yield "cap", _item_finding(instance, overfull, f"more than {cap} in one bundle")
    if rule := setting.feasible:
        owner = next((agent for agent, bundle in enumerate(given) if not rule(set(bundle))), None)
        if owner is None:
            yield "feasible", Finding(True)
        else:
            held = listing(given[owner], instance.items, 10)
            reason = f"{rule.name} rejects the bundle of {instance.agents[owner]}: {held}"
            yield "feasible", Finding(False, reason, items=tuple(given[owner]))
    if setting.forbidden:
        pairs = setting.forbidden_in(given)
        hers = [item for agent, item in pairs if agent == pairs[0][0]]
        fault = f"forbidden to {instance.agents[pairs[0][0]]}, but given to her" if pairs else ""
        yield "forbidden", _item_finding(instance, hers, fault)


def _item_finding(instance: Instance, items: Sequence[int], fault: str) -> Finding:
    if not items:
        return Finding(True)
    return Finding(False, f"{fault}: {listing(items, instance.items, 10)}", items=tuple(items))


def predicate_finding(
    name: str, predicate: Callable[..., object], instance: Instance, bundles: Bundles
) -> Finding:
    """Whether a user's predicate holds. Its floats are read as fractions, as in `check`."""

    def arguments() -> tuple[object, object]:
        """Fresh copies, since the predicate may change them."""
        values = [
            AsFractions(row) if isinstance(row, Valuation) else [*map(Fraction, row)]
            for row in instance.values
        ]
        return values, [*map(list, bundles)]

    try:
        with reading_floats({}):
            answer = answer_of(predicate, *arguments())
            why = why_false(predicate, *arguments()) if answer is False else ""
    except (Exception, SystemExit) as error:
        raise InputError(f"{name} crashes with {describe_crash(error)}") from None
    if answer is None:
        raise InputError(f"{name} must return True or False")
    reason = "it is false of this allocation" + (f": {why}" if why else "")
    return Finding(True) if answer else Finding(False, reason)
