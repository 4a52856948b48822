"""Let hand-written Coq files build on the generated theorems.

The generated names follow the titles of facts, and the record of unknowns has a field for each
symbol of whichever claims are exported together. A hand-written file cannot depend on either. It
imports an interface instead, which is generated too, but under names that the file's author chose.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from textwrap import fill

from fairmms_proofs.kernel.coq.development import Development, Module
from fairmms_proofs.kernel.coq.names import WIDTH
from fairmms_proofs.kernel.coq.statements import type_of
from fairmms_proofs.kernel.coq.theorems import Theorem
from fairmms_proofs.kernel.definitions import definition_of, plain_name, symbols_in
from fairmms_proofs.kernel.facts import Fact
from fairmms_proofs.kernel.symbols import VARIABLES

_ANY_VALUE = {"Z": "0%Z", "R": "0%R", "bool": "false"}


@dataclass(frozen=True)
class Sequel:
    """The modules that build on a development, in an order in which they compile.

    The last one deduces a conclusion from each of some theorems, and prints the axioms of each.
    `conclusions` has a few words for it, by theorem.
    """

    modules: Mapping[str, Module]
    conclusions: Mapping[Theorem, str]

    @property
    def last(self) -> str:
        return list(self.modules)[-1]


def interface(
    development: Development, theorems: Sequence[Theorem], assumptions: Mapping[str, Fact]
) -> Module:
    """Write a module that defines `Model`, with a fixed name for each part of some theorems.

    - `Model.unknowns (n := ...) (m := ...) ...` builds the record from the unknowns that occur in
      `assumptions`. The other fields get any value, and the tactic `Model.fields` computes all.
    - An assumption goes by its key in `assumptions`, and a defined symbol by its plain name.
    - A theorem goes by the name of its claim, with `_` for `-`.
    """
    names, fields = development.names, development.statements.unknowns
    stated = {fact for theorem in theorems for fact in theorem.assumptions}
    symbols = dict.fromkeys(symbol for theorem in theorems for symbol in theorem.symbols)
    aliases = {
        **{key: names.of(fact, fact.name) for key, fact in assumptions.items() if fact in stated},
        **{plain_name(each): names.of_symbol(each) for each in symbols if definition_of(each)},
    }
    notations = [f"Notation {alias} := Statements.{name}." for alias, name in aliases.items()]
    for theorem in theorems:
        proof = f"{development.proofs[theorem]}.{development.name_of_proof(theorem)}"
        notations.append(f"Notation {theorem.claim.name.replace('-', '_')} := {proof}.")

    used = symbols_in(*(fact.formula for fact in assumptions.values()))
    given = [each for each in used if not definition_of(each) and each.name() not in VARIABLES]
    parameters = [f"  {{{each.name()} : {type_of(each)}}}" for each in given]
    values = []
    for name, symbol in fields.items():
        value = "fun _ => " * symbol.arity() + _ANY_VALUE[type_of(symbol).split()[-1]]
        values.append(f"  Statements.{name} := {symbol.name() if symbol in given else value};")
    unfolded = " ".join(f"Statements.{name}" for name in fields)

    lines = [
        "(* Fixed names for some of the generated ones, for files that are written by hand. *)\n",
        "From FairMMS Require Export Prelude.",
        f"From FairMMS Require Statements {' '.join(development.proofs[t] for t in theorems)}.\n",
        "Module Model.\n",
        "Definition unknowns",
        *parameters,
        ": Statements.Unknowns := {|",
        *values,
        "|}.\n",
        "Ltac fields record :=",
        "  unfold Statements.agent, Statements.item;",
        fill(f"  cbn [record unknowns {unfolded}].", WIDTH, subsequent_indent="    ") + "\n",
        *notations,
        "\nEnd Model.",
    ]
    return Module.of("\n".join(lines))
