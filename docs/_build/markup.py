"""Reading and writing Markdown."""

import html
import posixpath
import re
from collections.abc import Iterable, Sequence
from textwrap import indent

FENCE = re.compile(
    r"^(?P<indent> *)(?P<ticks>`{3,})(?P<language>\w*)(?P<options>[^`\n]*)\n"
    r"(?P<body>(?s:.*?))^(?P=indent)(?P=ticks) *$",
    re.MULTILINE,
)


def fenced(body: str, info: str) -> str:
    ticks = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", body))])
    return f"{ticks}{info}\n{body.rstrip()}\n{ticks}"


def verbatim(html: str) -> str:
    """Wrap HTML in a fence that Markdown leaves alone, even inside an admonition.

    `hooks` declares that fence.
    """
    return fenced(html, "verbatim")


def admonition(opening: str, *blocks: str) -> str:
    return "\n\n".join([opening, *(indent(block, "    ") for block in blocks)])


def compact(markdown: str) -> str:
    """Wrap a table of numbers, so that it gets narrow columns."""
    return f'<div class="compact values" markdown>\n\n{markdown}\n\n</div>'


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def plain(text: str) -> str:
    """Escape text, so that nothing in it is taken for Markdown, HTML or mathematics."""
    return re.sub(r"[*_|$`\[\\]", lambda sign: f"&#{ord(sign[0])};", html.escape(text, quote=False))


def relative(target: str, page: str) -> str:
    """The path to `target` from `page`. Both are given from the top of the site."""
    return posixpath.relpath(target, posixpath.dirname(page) or ".")


def claim_link(name: str, page: str) -> str:
    return f"[`{name}`]({relative('ledger.md', page)}#{name})"
