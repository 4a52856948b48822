"""The claims in groups: by theorem, and then errata, code and planted faults."""

from collections.abc import Iterable
from dataclasses import dataclass

from _build.sources import declaration
from fairmms_proofs import Claim


@dataclass(frozen=True)
class Group:
    """`folders` of `fairmms_proofs/paper` declare its claims, and `page` tells their story."""

    anchor: str
    title: str
    page: str
    folders: tuple[str, ...] = ()


_EXAMPLES = Group("examples", "Examples and limits", "paper/shares.md")
_FAULTS = Group("faults", "Planted faults", "guides/check.md")
_GROUPS = [
    Group("theorem-1", "Theorem 1: additive goods", "paper/goods.md", ("goods", "majorization")),
    Group("theorem-2", "Theorem 2: the ordering reduction", "paper/ordering.md", ("reduction",)),
    Group("theorem-3", "Theorem 3: submodular goods", "paper/submodular.md", ("submodular",)),
    Group("theorem-4", "Theorem 4: additive chores", "paper/chores.md", ("chores",)),
    Group("envy", "The envy graph, for Theorems 1 and 4", "paper/envy-graph.md", ("envy_graph",)),
    Group("certificates", "The certificates of a run", "guides/divide.md", ("certificates",)),
    _EXAMPLES,
    Group("errata", "Errata and their repairs", "errata.md", ("errata",)),
    Group("code", "The shipped code", "algorithms.md", ("code",)),
    Group("extensions", "Beyond the paper", "guides/extension.md", ("extensions",)),
    _FAULTS,
]


def grouped(claims: Iterable[Claim]) -> dict[Group, list[Claim]]:
    """Sort the claims into their groups. In each, those with a headline come first."""
    found: dict[Group, list[Claim]] = {group: [] for group in _GROUPS}
    for claim in claims:
        place = declaration(claim)
        folder = place[0].parent.name if place else None
        group = next((group for group in _GROUPS if folder in group.folders), _EXAMPLES)
        found[_FAULTS if folder == "code" and claim.expected == "refuted" else group].append(claim)
    return {group: sorted(held, key=_order) for group, held in found.items() if held}


def _order(claim: Claim) -> tuple[bool, bool]:
    return not claim.headline, bool(claim.headline) and not claim.has_ratio
