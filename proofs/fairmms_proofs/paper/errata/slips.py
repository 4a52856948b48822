"""Slips: one step of a proof has to change, and no algorithm or numbered statement does."""

from functools import partial

from fairmms_proofs.ledger.algebra import identity
from fairmms_proofs.ledger.claim import Argument, Claim
from fairmms_proofs.paper.envy_graph.run_encoding import EnvyRun
from fairmms_proofs.paper.errata import chores_encoding as chores
from fairmms_proofs.paper.errata import goods_encoding as goods
from fairmms_proofs.paper.errata import submodular_encoding as submodular
from fairmms_proofs.paper.errata.entry import erratum

slip = partial(erratum, "slip")

CLAIMS = [
    slip(
        "small-good-always-exists",
        "Some good is worth at most half of the agent's final value, so the index tau is defined.",
        lambda scope: goods.small_good_exists(EnvyRun(scope.n, scope.m)),
        "2x3",
        where="a step towards Theorem 1",
        stands="The proof goes through with tau = m + 1.",
        repair="few-large-goods",
        formerly="small-good-exists-as-printed",
    ),
    slip(
        "third-good-always-exists",
        "Some bundle of two goods takes a third, so the iteration t is defined.",
        lambda scope: goods.third_good_exists(EnvyRun(scope.n, scope.m)),
        "2x4",
        where="a step towards Theorem 1",
        stands="The proof goes through with t = m + 1.",
        repair="few-large-goods",
    ),
    slip(
        "goods-average-as-printed",
        "If l other bundles hold only large goods, an agent has 2(n-l)/(3(n-l)-1) of the average "
        "of the last n - l bundles of her partition, sorted by their large goods.",
        lambda _: goods.average_of_the_last(),
        where="a step towards Theorem 1",
        stands="The first n - l bundles are meant, and with those the proof goes through.",
        repair="goods-bound",
    ),
    slip(
        "uncrossing-as-printed",
        "Of four large goods, the crossed pairs are at least as close in value as the nested.",
        lambda _: goods.uncrossing(repaired=False),
        where="a step towards Claim 3",
        stands="The proof of Claim 3 goes on to use the reverse inequality, which holds.",
        repair="uncrossing",
    ),
    Claim(
        "uncrossing",
        "Of four ordered goods, the nested pairs are at least as close in value as the crossed "
        "pairs, and as the two best against the two worst.",
        lambda _: Argument([goods.uncrossing(repaired=True)]),
        paper=["Claim 3"],
    ),
    slip(
        "threshold-search-stop-as-printed",
        "When Algorithm 4 stops, every agent has (1 - 1/e)/3 of her threshold.",
        lambda _: submodular.constant_at_the_stop(),
        where="a step towards Theorem 3",
        stands="Theorem 3 and the stopping test are right, for a slightly different reason.",
        repair="threshold-search-stop",
    ),
    Claim(
        "threshold-search-stop",
        "Given Lemma 3, an agent who has 0.21 of a threshold at most one step of 1/300 below her "
        "share has 0.21 of her share.",
        lambda _: Argument([submodular.stopping_test_suffices()]),
        paper=["Theorem 3"],
    ),
    slip(
        "last-chore-always-exists",
        "Algorithm 5 gives each agent a chore at some step, so her last chore is defined.",
        lambda scope: chores.last_chore_exists(EnvyRun(scope.n, scope.m, chores=True)),
        "2x1",
        where="a step towards Theorem 4",
        stands="Theorem 4 is true as printed. An agent who is given no chore ends at no cost.",
        repair="chores-bound",
    ),
    slip(
        "chores-algebra-as-printed",
        "A share, and 1 - 1/n of a third of it, come to (4n-1)/3 shares.",
        lambda _: identity("1 + (1 - 1/n) / 3", "(4*n - 1) / 3"),
        where="a step towards Theorem 4",
        stands="Theorem 4 is true as printed, with (4n-1)/(3n).",
        repair="chores-algebra",
    ),
    slip(
        "chores-pair-at-the-share",
        "Among chores that each cost over a third of the share, two that together cost at least "
        "the share never lie in one bundle of a maximin partition.",
        lambda scope: chores.costly_pair_is_split(scope.n, scope.m),
        "2x4",
        where="a step towards Lemma 6",
        stands="Lemma 6 is true as printed. Its proof has a pair that costs more than the share.",
        repair="costly-chores-pair",
        formerly="chores-pairing-as-printed",
    ),
    slip(
        "chores-count-as-printed",
        "There are 2l - 2n + 1 chores from position 2n - l + 2 to position l.",
        lambda _: identity("l - (2*n - l + 2) + 1", "2*l - 2*n + 1"),
        where="a step towards Lemma 6",
        stands="Lemma 6 is true as printed. The index l may be taken to exceed n, and then the "
        "right count, 2l - 2n - 1, is enough for it.",
        repair="costly-chores-pair",
    ),
    slip(
        "chores-spread-as-printed",
        "If an agent's last chore costs over a third of her share and joins one other, that other "
        "is among the first n, since Algorithm 5 puts those in different bundles.",
        lambda scope: chores.first_chores_spread(EnvyRun(scope.n, scope.m, chores=True)),
        "2x4",
        where="a step towards Theorem 4",
        stands="Theorem 4 is true as printed. This step fails only if a chore costs someone 0.",
        repair="cheapest-slot",
    ),
    slip(
        "chores-last-line-as-printed",
        "An agent whose chores are within her share has a value of at least its absolute value.",
        lambda _: chores.above_absolute_share(),
        where="a step towards Theorem 4",
        stands="Theorem 4 is true as printed. The share is meant, without the absolute value.",
        repair="chores-bound",
    ),
]
