"""`fairmms implies` and `fairmms exists`."""

from typing import Annotated, Any

import typer

from fairmms_cli.options import Json, TimeLimit
from fairmms_cli.progress import progress
from fairmms_cli.proving.check import NOTIONS, Agents, Assume, Items, Save, report
from fairmms_cli.proving.options import Jobs, Ratio, Scheduler, check_writable
from fairmms_cli.proving.setting import with_setting

Notions = Annotated[
    str, typer.Argument(metavar="NOTION[+NOTION]", help=f"{NOTIONS} Join several by +.")
]


@with_setting
def implies(
    premises: Notions,
    conclusion: Annotated[
        str, typer.Argument(metavar="NOTION", help="What should follow; --ratio scales it.")
    ],
    agents: Agents,
    items: Items,
    ratio: Ratio = None,
    assume: Assume = None,
    save: Save = None,
    time_limit: TimeLimit = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    json: Json = False,
    **setting: Any,
) -> None:
    """Prove or refute that one notion implies another, for all valuations of one size."""
    import fairmms_proofs

    check_writable(save)
    options = {"ratio": ratio, "assume": assume, "time_limit": time_limit, **setting}
    with progress("searching") as update:
        result = fairmms_proofs.implies(
            premises,
            conclusion,
            agents=agents,
            items=items,
            jobs=jobs,
            scheduler=scheduler,
            progress=lambda count: update(f"{count:,} allocations settled"),
            **options,
        )
    report(result, save, json)


@with_setting
def exists(
    notions: Notions,
    agents: Agents,
    items: Items,
    ratio: Ratio = None,
    assume: Assume = None,
    save: Save = None,
    time_limit: TimeLimit = None,
    jobs: Jobs = None,
    json: Json = False,
    **setting: Any,
) -> None:
    """Prove or refute that every instance of one size has a fair allocation.

    The ratio scales the last notion. The proof is one query; a second job searches beside it.
    """
    import fairmms_proofs

    check_writable(save)
    options = {"ratio": ratio, "assume": assume, "time_limit": time_limit, **setting}
    with progress("searching"):
        result = fairmms_proofs.exists(notions, agents=agents, items=items, jobs=jobs, **options)
    report(result, save, json)
