"""Write a refutation as a Coq term, which Coq has only to check.

`_t7` names a term or a formula. `_y7` proves that formula, and `_n7` its negation.
"""

from collections.abc import Iterator

from fairmms_proofs.kernel.coq.clauses import Clause, Helper, Literal
from fairmms_proofs.kernel.coq.printing import argument, text
from fairmms_proofs.kernel.coq.refutation import Chain
from fairmms_proofs.kernel.coq.terms import Term, subterms


def proof_of(root: Chain, helpers: dict[Helper, str]) -> Iterator[str]:
    """Yield the lines of two tactics: one names the terms, and one gives the proof.

    The helper lemmas that the proof needs are added to `helpers`.
    """
    clauses = _in_order(root, {})
    used = [literal.formula for clause in clauses for literal in clause.literals]
    for clause in clauses:
        if isinstance(clause, Clause):
            used += [each for each in clause.arguments if isinstance(each, Term)]
    names: dict[Term, str] = {}
    yield "refine ("
    for each in subterms(*used):
        if each.sort == "Prop" or each.is_opaque:
            yield f"  let _t{len(names)} : {each.sort} := {text(each, names)} in"
            names[each] = f"_t{len(names)}"
    yield "  _)."
    rules: dict[Clause | Chain, str] = {}

    def evidence(literal: Literal) -> str:
        return names[literal.formula].replace("t", "y" if literal.holds else "n")

    def applied(clause: Clause | Chain) -> str:
        return " ".join([rules[clause], *map(evidence, clause.literals)])

    yield "exact ("
    for clause in clauses:
        if isinstance(clause, Clause):
            rule = clause.rule
            if isinstance(rule, Helper):
                rule = helpers.setdefault(rule, f"_helper{len(helpers) + 1}")
            given = (a if isinstance(a, str) else argument(a, names) for a in clause.arguments)
            rules[clause] = " ".join([rule, *given])
            continue
        rules[clause] = f"_case{len(rules)}"
        binders = (
            f" ({evidence(e)} : {'' if e.holds else '~ '}{names[e.formula]})"
            for e in clause.literals
        )
        yield f"  let {rules[clause]}{''.join(binders)} : False :="
        for literal, reason in clause.forced:
            split = f"Rules.{'holds' if literal.holds else 'fails'} {names[literal.formula]}"
            otherwise = f"(fun {evidence(~literal)} => {applied(reason)})"
            yield f"    {split} {otherwise} (fun {evidence(literal)} =>"
        yield f"    {applied(clause.last)}{')' * len(clause.forced)} in"
    yield f"  {rules[root]})."


def _in_order(
    clause: Clause | Chain, found: dict[Clause | Chain, None]
) -> dict[Clause | Chain, None]:
    """Add to `found` the clauses that this one rests on, and then the clause itself."""
    if clause not in found:
        if isinstance(clause, Chain):
            for reason in (*(reason for _, reason in clause.forced), clause.last):
                _in_order(reason, found)
        found[clause] = None
    return found
