"""Theorems 1, 3 and 4 in Coq, stated of Algorithms 1 to 5 as executable functions.

The generated theorems say that some assumptions on a run imply the bounds. The Coq files in this
folder define the algorithms, prove that each of their runs meets those assumptions, and conclude.

To read:     Theorems.v; the algorithms in Additive.v and Submodular.v; their words in Basics.v.
The proofs:  *Lemmas.v are about the functions alone, and *Run.v tie them to the generated theorems.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from importlib.resources import files

from fairmms_proofs import paper
from fairmms_proofs.kernel import SIZES, Fact
from fairmms_proofs.kernel.coq.development import Development, Module
from fairmms_proofs.kernel.coq.sequel import Sequel, interface
from fairmms_proofs.ledger.results import Result
from fairmms_proofs.paper.chores import proof as chores
from fairmms_proofs.paper.envy_graph import cycles_proof, efx_proof
from fairmms_proofs.paper.envy_graph import model as envy_graph
from fairmms_proofs.paper.goods import pairing_proof
from fairmms_proofs.paper.reduction import proof as reduction
from fairmms_proofs.paper.submodular import model as submodular
from fairmms_proofs.paper.submodular import round_robin_proof, search_proof

PAGE = "Theorems"


@dataclass(frozen=True)
class _Model:
    """The assumptions that a generated interface names, by their names in the Coq files."""

    module: str
    assumptions: Mapping[str, Fact]


_ADDITIVE = _Model(
    "AdditiveModel",
    {
        "SIZES": SIZES,
        "ME": reduction.ME,
        "RANKS": reduction.RANKS,
        "SORTED": reduction.SORTED,
        "TRADES": reduction.TRADES,
        "GREEDY": reduction.GREEDY,
        "PARTITION": reduction.PARTITION,
        "JOINS": envy_graph.JOINS,
        "HOLDS": envy_graph.HOLDS,
        "HELD": envy_graph.HELD,
        "RETURNS": envy_graph.RETURNS,
        "SEATS": cycles_proof.SEATS,
        "ROTATES": cycles_proof.ROTATES,
        "GOODS": efx_proof.GOODS,
        "SOURCE": efx_proof.SOURCE,
        "TIE_RULE": pairing_proof.TIE_RULE,
        "NUMBERED": pairing_proof.NUMBERED,
        "CHORES": chores.CHORES,
        "SINK": chores.SINK,
    },
)
_SUBMODULAR = _Model(
    "SubmodularModel",
    {
        "SIZES": SIZES,
        "ME": reduction.ME,
        "SETS": submodular.SETS,
        "SUBMODULAR": submodular.SUBMODULAR,
        "PARTITION": submodular.PARTITION,
        "HANDS_OUT": round_robin_proof.HANDS_OUT,
        "SERVED": round_robin_proof.SERVED,
        "WAITS": round_robin_proof.WAITS,
        "PLACE": round_robin_proof.PLACE,
        "GREEDY": round_robin_proof.GREEDY,
        "STEPS": search_proof.STEPS,
        "STARTS": search_proof.STARTS,
        "LOWERS": search_proof.LOWERS,
        "REPEATS": search_proof.REPEATS,
        "STOPS": search_proof.STOPS,
        "SMALLEST": search_proof.SMALLEST,
        "PAPER": search_proof.PAPER,
    },
)


@dataclass(frozen=True)
class _Part:
    """One theorem of the page: its `heading` there, and the modules of its proof, in order."""

    heading: str
    model: _Model
    modules: Sequence[str]

    @property
    def step(self) -> str:
        """The name of Coq's check among the steps of a result."""
        return f"{PAGE}.v: {self.heading}, for every run of the algorithm as a Coq function"


_ENVY_GRAPH = ("Basics", "Additive", "Lemmas", "PreludeLemmas", "EnvyGraphLemmas", "AdditiveRun")
_PARTS = {
    "goods-bound": _Part("Theorem 1", _ADDITIVE, [*_ENVY_GRAPH, "GoodsRun"]),
    "chores-bound": _Part("Theorem 4", _ADDITIVE, [*_ENVY_GRAPH, "ChoresRun"]),
    "submodular-bound": _Part(
        "Theorem 3",
        _SUBMODULAR,
        [
            "Basics",
            "Submodular",
            "Lemmas",
            "PreludeLemmas",
            "RoundRobinLemmas",
            "SetCodes",
            "SubmodularRun",
        ],
    ),
}


def source(module: str) -> str:
    """The text of one of the Coq files in this folder."""
    return files(__package__).joinpath(f"{module}.v").read_text("utf-8")


def file_names(claims: Iterable[str]) -> list[str]:
    """The files that `sequel` may add to a development with the claims of these names."""
    parts = [_PARTS[name] for name in claims if name in _PARTS]
    return [f"{name}.v" for part in parts for name in (part.model.module, *part.modules, PAGE)]


def sequel(development: Development) -> Sequel | None:
    """Assemble Theorems.v and its proofs, for those of the three claims that are there in full.

    A claim at another ratio, or in a narrower scope, has another title and does not count.
    """
    ours = {
        theorem.title: theorem for theorem in development.proofs if theorem.claim in paper.CLAIMS
    }
    parts = {ours[name]: part for name, part in _PARTS.items() if name in ours}
    if not parts:
        return None
    modules = {}
    for part in parts.values():
        theorems = [theorem for theorem, other in parts.items() if other.model is part.model]
        modules[part.model.module] = interface(development, theorems, part.model.assumptions)
        modules |= {name: Module.of(source(name)) for name in part.modules}
    modules[PAGE] = Module.of(_page([part.heading for part in parts.values()]))
    return Sequel(modules, {theorem: part.step for theorem, part in parts.items()})


def theorems_checked(results: Iterable[Result]) -> list[str]:
    """The theorems of Theorems.v that Coq accepted for these results, such as `"Theorem 1"`."""
    steps = {record.name for result in results for record in result.obligations}
    return sorted(part.heading for part in _PARTS.values() if part.step in steps)


def _page(headings: Sequence[str]) -> str:
    """Theorems.v, without the sections of the theorems that are not among `headings`."""
    sections = re.split(r"^(?=\(\*\* \* )", source(PAGE), flags=re.MULTILINE)
    left_out = tuple(f"(** * {p.heading}:" for p in _PARTS.values() if p.heading not in headings)
    return "".join(section for section in sections if not section.startswith(left_out))
