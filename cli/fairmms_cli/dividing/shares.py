"""`fairmms shares`."""

from enum import Enum
from typing import Annotated

import typer

from fairmms import any_price_shares, maximin_shares
from fairmms.core.phrases import counted, heading_text
from fairmms.inputs.feasibility import as_feasibility
from fairmms.inputs.flags import setting_of
from fairmms.render.documents import shares_document
from fairmms.render.views import shares_view
from fairmms_cli.dividing.source import InputFile, reads_file
from fairmms_cli.dividing.work import Cap, Feasible, Weights, find_shares
from fairmms_cli.options import Json, TimeLimit
from fairmms_cli.show import show
from fairmms_cli.terminal import print_json

TIME_LIMIT = 60.0
"""Longer than that of the other commands: here the shares are the whole job."""


class Sort(Enum):
    MMS = "mms"
    APS = "aps"


@reads_file
def shares(
    source: InputFile,
    *,
    share: Annotated[
        Sort, typer.Option(case_sensitive=False, help="The maximin share, or the AnyPrice share.")
    ] = Sort.MMS,
    agents: Annotated[
        int | None,
        typer.Option(
            "--agents",
            "--bundles",
            metavar="N",
            min=1,
            help="Make this many bundles, not one for each row.",
        ),
    ] = None,
    weights: Weights = None,
    cap: Cap = None,
    feasible: Feasible = None,
    time_limit: TimeLimit = TIME_LIMIT,
    as_json: Json = False,
) -> None:
    """Find each agent's share, with a partition or a lottery that attains it."""
    instance = source.load().instance
    rule = as_feasibility(feasible)
    search = any_price_shares if share is Sort.APS else maximin_shares
    options = {"agents": agents, "weights": weights, "cap": cap, "feasible": rule}
    found = find_shares(instance, time_limit or TIME_LIMIT, search, **options)
    if as_json:
        print_json(shares_document(instance, found))
        return
    parts = agents or len(found)
    setting = setting_of(instance, parts, weights=weights, cap=cap, feasible=rule)
    sort = "AnyPrice shares" if share is Sort.APS else f"in {counted(parts, 'bundle')}"
    heading = heading_text(instance, setting, sort)
    show(heading, shares_view(instance, found, weighted=bool(setting.weights)))
