"""The playground's form. `form.js` brings it to life, from the data that is embedded here."""

import json
from collections.abc import Iterable
from html import escape
from pathlib import Path
from string import Template
from typing import get_args

from mkdocs.exceptions import PluginError

from _build.markup import verbatim
from _build.playground import fetch
from _build.playground.fields import FIELDS, READING_SWITCHES, switches
from _build.playground.links import State, command_state
from _build.playground.runtime import runtime_files
from fairmms.fairness.notions import NOTIONS
from fairmms.formats.options import Layout, Mark
from fairmms.running.catalogue import BUILT_IN
from fairmms_proofs.checker.question import SEVERAL_RUNS

EXAMPLES = {
    "A true claim: round robin is EF1": (
        "check docs/examples/turns.py:round_robin --claim ef1 --agents 2 --items 4"
    ),
    "A false claim: round robin gives 3/4 of the share": (
        "check docs/examples/turns.py:round_robin --claim mms --ratio 3/4 --agents 2 --items 4"
    ),
    "A lottery: turns in a random order": (
        "check docs/examples/lotteries.py:random_order --claim ex-ante-proportional+ef1 "
        "--agents 2 --items 3"
    ),
    "A slip in bag filling": (
        "check docs/examples/mine.py:draft --claim mms --ratio 1/2 --agents 3 --items 5"
    ),
    "The worst ratio of the paper's algorithm": (
        "worst-case envy-graph --agents 2 --items 5 --ordered"
    ),
    "A theorem for all sizes": "prove docs/examples/round_robin_ef1.py",
    "An estate": "allocate docs/examples/estate.csv",
    "Housework": "allocate docs/examples/housework.csv --chores",
    "Submodular values": "allocate docs/examples/equipment.json",
}
"""The first example of each use is the one that it starts with."""


def playground() -> str:
    algorithms = list(dict.fromkeys(algorithm.name for algorithm in BUILT_IN))
    claims = [*NOTIONS, *SEVERAL_RUNS]
    data = {
        "fields": FIELDS,
        "examples": {title: _state(line) for title, line in EXAMPLES.items()},
        "algorithms": algorithms,
        "runtime": {name: len(content) for name, content in runtime_files().items()},
    }
    template = Template(Path(__file__).with_name("form.html").read_text(encoding="utf-8"))
    html = template.substitute(
        data=escape(json.dumps(data)),
        fetch=fetch.COMMAND,
        algorithms=_options(algorithms),
        claims=_options(claims),
        claim_names=", ".join(claims),
        switches="".join(_checkbox(name, meaning) for name, meaning in switches().items()),
        reading="".join(map(_checkbox, READING_SWITCHES)),
        layouts=_options(get_args(Layout)),
        marks=_options(get_args(Mark)),
    )
    return verbatim(html)


def _state(line: str) -> State:
    if (state := command_state(f"fairmms {line}")) is None:
        raise PluginError(f"the playground cannot run its example `{line}`")
    return state


def _checkbox(name: str, meaning: str = "") -> str:
    return f'<label title="{escape(meaning)}"><input type="checkbox" name="{name}"> {name}</label>'


def _options(names: Iterable[str]) -> str:
    return "".join(f"<option>{name}</option>" for name in names)
