"""The links from the examples to the playground, and a site that is built without its runtime."""

import re
from html import unescape
from urllib.parse import parse_qsl

import pytest

from _build import ROOT
from _build.playground import fetch
from _build.playground.form import playground
from _build.playground.links import command_state, with_links
from _build.playground.runtime import runtime_files

MINE = "docs/examples/mine.py"


def states(markdown):
    found = re.findall(r'href="\.\./playground\.html#(.*?)"', with_links(markdown, "guides/a.md"))
    return [dict(parse_qsl(unescape(each))) for each in found]


def test_a_command_becomes_its_fields_and_its_file():
    line = f"fairmms check {MINE}:draft --ordered --jobs 1 --assume {MINE}:all_positive --agents 2"
    assert command_state(line) == {
        "command": "check",
        "function": "draft",
        "ordered": "on",
        "assume": "all_positive",
        "agents": "2",
        "code": (ROOT / MINE).read_text("utf-8"),
    }


@pytest.mark.parametrize(
    "line",
    [
        f"check {MINE}:draft --strict-floats --agents 2",
        f"check {MINE}:draft --assume docs/examples/bags.py:fill",
        "allocate found.json",
        "shares docs/examples/estate.csv --agents 2",
        "prove",
    ],
)
def test_what_would_mean_something_else_there_gets_no_link(line):
    assert command_state(f"fairmms {line}") is None


def test_a_single_row_is_given_to_as_many_agents_as_its_picture_has():
    three, two = states("{{ values 2,1 }}\n\n{{ prices 3 2,1 }}\n\n{{ values 4,1 }}\n")
    assert three["table"] == "agent,item 0,item 1\nA,2,1\nB,2,1\nC,2,1\n"
    assert two["table"] == "agent,item 0,item 1\nA,4,1\nB,4,1\n"


def test_a_script_brings_what_it_needs_of_the_earlier_ones():
    scripts = ["import math, os\nx = 1\n", "print(math.pi)\n", "print(x)\n", "import numpy\n"]
    found = states("".join(f"```python\n# run\n{script}```\n\n" for script in scripts))
    assert [state["code"] for state in found] == [
        scripts[0],
        "import math, os\nprint(math.pi)\n",
        "\n".join(scripts[:3]),
    ]


@pytest.mark.parametrize(
    "page", sorted((ROOT / "docs" / "paper").glob("*.md")), ids=lambda p: p.stem
)
def test_each_chapter_has_a_link(page):
    assert states(page.read_text("utf-8"))


def test_each_program_of_the_guides_has_a_link():
    guides = [page.read_text("utf-8") for page in (ROOT / "docs" / "guides").glob("*.md")]
    shown = {file for page in guides for file in re.findall(r'--8<-- "(docs/\S+\.py)', page)}
    opened = {state.get("code", "").strip() for page in guides for state in states(page)}
    assert shown and not [f for f in shown if (ROOT / f).read_text("utf-8").strip() not in opened]


def test_the_page_is_built_without_the_runtime(tmp_path, monkeypatch):
    monkeypatch.setattr(fetch, "FOLDER", tmp_path / "absent")
    assert runtime_files() == {}
    assert '"runtime": {}' in unescape(playground())
