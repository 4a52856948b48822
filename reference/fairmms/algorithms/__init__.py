"""The algorithms, each a plain function `f(values) -> bundles`, and their building blocks."""

from fairmms.algorithms.blocks.envy_graph import EnvyGraph
from fairmms.algorithms.blocks.turns import take_large_goods, take_turns
from fairmms.algorithms.later.bag_filling import bag_filling
from fairmms.algorithms.later.first_fit import first_fit
from fairmms.algorithms.later.local_search import local_search
from fairmms.algorithms.later.optimal import optimal
from fairmms.algorithms.later.round_robin import round_robin
from fairmms.algorithms.later.seven_ninths import seven_ninths
from fairmms.algorithms.later.threshold_third import threshold_third
from fairmms.algorithms.later.top_trading import top_trading
from fairmms.algorithms.later.weighted_picking import (
    weighted_picking_chores,
    weighted_picking_goods,
)
from fairmms.algorithms.paper.envy_chores import envy_graph_chores
from fairmms.algorithms.paper.envy_goods import envy_graph_goods
from fairmms.algorithms.paper.ordering import Ordering, pick_by_rank
from fairmms.algorithms.paper.threshold_round_robin import threshold_round_robin
from fairmms.algorithms.paper.threshold_search import threshold_search
from fairmms.algorithms.paper.threshold_search_skipping import threshold_search_skipping
from fairmms.core.exact import Number
from fairmms.core.instance import Bundles, Row
from fairmms.core.trace import record, tracing

__all__ = [
    "Bundles",
    "EnvyGraph",
    "Number",
    "Ordering",
    "Row",
    "bag_filling",
    "envy_graph_chores",
    "envy_graph_goods",
    "first_fit",
    "local_search",
    "optimal",
    "pick_by_rank",
    "record",
    "round_robin",
    "seven_ninths",
    "take_large_goods",
    "take_turns",
    "threshold_round_robin",
    "threshold_search",
    "threshold_search_skipping",
    "threshold_third",
    "top_trading",
    "tracing",
    "weighted_picking_chores",
    "weighted_picking_goods",
]
