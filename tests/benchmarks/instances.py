"""How many steps of the ledger's proofs the kernel finds from the names of their facts alone.

    python tests/benchmarks/instances.py [CLAIM...]

Each lemma and induction is stated again without its instances and without the equations of its
recursions. Only the lemmas on signs of products stay as they are, since they are no instances of
a named fact.
"""

import runpy
import sys
import time
from pathlib import Path

import z3

from fairmms_proofs.kernel import induction, lemma
from fairmms_proofs.kernel.argument import Deduction
from fairmms_proofs.kernel.definitions import defined_by
from fairmms_proofs.kernel.facts import tree_of
from fairmms_proofs.kernel.rules import Induction
from fairmms_proofs.ledger.claim import ALL_SIZES
from fairmms_proofs.paper import CLAIMS

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
PRODUCT = "a product is not negative"


def from_names(fact):
    """The fact, stated again with no instance."""
    named = [each for each in fact.premises if not defined_by(each) and each.name != PRODUCT]
    uses = fact.base + fact.step if isinstance(fact, Induction) else fact.uses
    named += [use for use in uses if use.fact.name == PRODUCT]
    if isinstance(fact, Induction):
        return induction(fact.name, fact.on, fact.invariant, using=named)
    return lemma(fact.name, fact.formula, named)


def goes_through(step):
    """The step follows, and its control fails."""
    solver = z3.Solver()
    solver.add(z3.Not(step.conclusion))
    left_out = step.control.without if step.control else ()
    solver.add(*(each for name, each in step.hypotheses.items() if name not in left_out))
    if left_out and solver.check() != z3.sat:
        return False
    return solver.check(*step.hypotheses.values()) == z3.unsat


def main(names):
    claims = [*CLAIMS, runpy.run_path(str(EXAMPLES / "round_robin_ef1.py"))["CLAIM"]]
    wanted = (c for c in claims if c.name in names or (not names and c.expected == "proved"))
    arguments = [c.argue(ALL_SIZES) for c in wanted if ALL_SIZES in c.scopes_at("quick")]
    facts = tree_of(f for each in arguments if isinstance(each, Deduction) for f in each.facts)
    found, steps, times = 0, 0, []
    for fact in (each for each in facts if each.obligations and each.name != PRODUCT):
        start = time.process_time()
        obligations = from_names(fact).obligations
        times.append(seconds := time.process_time() - start)
        missed = [step for step in obligations if not goes_through(step)]
        found, steps = found + len(obligations) - len(missed), steps + len(obligations)
        if missed or seconds > 1:
            print(f"{'missed' if missed else 'found '} in {seconds:4.1f} s: {fact.name}")
    print(f"Z3 {z3.get_version_string()}: {found} of {steps} steps, in {sum(times):.0f} s of CPU")
    print(f"The median fact takes {sorted(times)[len(times) // 2]:.2f} s.")


if __name__ == "__main__":
    main(sys.argv[1:])
