"""Follow every path in this process, with no workers and no search: a verdict in milliseconds."""

from fairmms_proofs.checker.arguments import ask
from fairmms_proofs.checker.claims.several_runs import posed
from fairmms_proofs.checker.symbolic.explorer import Explorer

FINE, LOST = [[0], [1]], [[0], []]
SMALL = {"agents": 2, "items": 2, "jobs": 1}


def always(values, bundles):
    return True


def failing_if(condition):
    return lambda values: LOST if condition(*values[0], *values[1]) else FINE


def followed(function, claim=always, agents=2, items=2, **flags):
    """The verdict, and the findings behind it."""
    question = ask(function, claim=claim, agents=agents, items=items, flags=flags, assume=None)
    found, still_open = Explorer(posed(question), False, patience=1e6).explore([()], 600, None)
    if found.counterexample:
        return "refuted", found
    return "undecided" if found.obstacle or still_open else "proved", found
