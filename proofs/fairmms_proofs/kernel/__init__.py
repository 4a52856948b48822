"""Proofs for all sizes. A fact is assumed, defined, deduced, or proved by induction.

The variables are `t`, `u`, `g`, `k`, `q`, `r`, `i`, `b` and `j`. `n` counts the agents and `m` the
items, and the fact `SIZES` assumes that `n >= 1` and `m >= 0`. A step names the facts that it
uses, and the kernel finds their instances.
"""

from fairmms_proofs.kernel.argument import argument_for, for_all_sizes
from fairmms_proofs.kernel.bundles import Bundles, MaximinShare
from fairmms_proofs.kernel.definitions import Definition, Recursion, Summation
from fairmms_proofs.kernel.evaluation import lookup
from fairmms_proofs.kernel.facts import SIZES, Fact, assume
from fairmms_proofs.kernel.rules import induction, lemma
from fairmms_proofs.kernel.sums import permutes, product, reordered
from fairmms_proofs.kernel.symbols import (
    agent,
    b,
    g,
    given,
    i,
    in_order,
    item,
    j,
    k,
    m,
    n,
    q,
    r,
    t,
    u,
)

__all__ = [
    "SIZES",
    "Bundles",
    "Definition",
    "Fact",
    "MaximinShare",
    "Recursion",
    "Summation",
    "agent",
    "argument_for",
    "assume",
    "b",
    "for_all_sizes",
    "g",
    "given",
    "i",
    "in_order",
    "induction",
    "item",
    "j",
    "k",
    "lemma",
    "lookup",
    "m",
    "n",
    "permutes",
    "product",
    "q",
    "r",
    "reordered",
    "t",
    "u",
]
