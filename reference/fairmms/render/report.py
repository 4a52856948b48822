"""One self-contained HTML page: values against shares, the findings, and a heat map of envy."""

import json
from collections.abc import Sequence
from fractions import Fraction
from importlib.resources import files

from fairmms.core.exact import Number
from fairmms.core.instance import value_of
from fairmms.core.phrases import number
from fairmms.fairness.notions import NOTIONS
from fairmms.fairness.sentences import share_name
from fairmms.render.documents import Document
from fairmms.render.notebook import paragraphs, table, text
from fairmms.render.views import bundles_view, findings_view
from fairmms.running.auditing import Audit
from fairmms.shares import Share

MAX_HEAT = 150
"""The most agents in the heat map."""
MAX_UNSCROLLED = 50
"""The most agents in a table that is shown at its full length."""
MAX_BAR = 3
"""Bars end at this many times the share, so that one lucky agent does not flatten the rest."""

_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title}</title>
<style>{style}</style>
</head>
<body>
<h1>{title}</h1>
{summary}
{sections}
<script type="application/json" id="fairmms">{document}</script>
</body>
</html>
"""


def html_report(
    audit: Audit,
    document: Document,
    *,
    title: str,
    summary: Sequence[str] = (),
    warnings: Sequence[str] = (),
    guarantee: Fraction | None = None,
) -> str:
    """Write the report. It embeds `document` as JSON, so that the page itself can be audited."""
    findings = findings_view(audit)
    rules = paragraphs(findings.notes)
    sections = [
        _section("Value against share", _bundles(audit, guarantee)),
        _section("Fairness", f'<div class="scroll list">{table(findings)}</div>{rules}'),
        _section("Envy", _heat_map(audit)),
        *([_section("How the file was read", paragraphs(warnings))] if warnings else []),
    ]
    return _PAGE.format(
        title=text(title),
        style=files("fairmms.render").joinpath("report.css").read_text(),
        summary=paragraphs(summary),
        sections="\n".join(sections),
        document=json.dumps(document).replace("<", "\\u003c"),
    )


def _section(heading: str, body: str) -> str:
    return f"<section><h2>{heading}</h2>\n{body}</section>"


def _bundles(audit: Audit, guarantee: Fraction | None) -> str:
    ratios = [ratio for ratio in audit.ratios if ratio is not None]
    scale = min(Fraction(MAX_BAR), max(Fraction(1), guarantee or 0, *ratios)) * Fraction(21, 20)
    bars = [
        _bar(value, share, ratio, scale, guarantee)
        for value, share, ratio in zip(audit.values, audit.shares, audit.ratios, strict=True)
    ]
    view = bundles_view(audit.instance, audit.bundles, audit.shares)
    legend = (
        "An agent's maximin share is the most that she can secure by dividing the items into one "
        "bundle for each agent and taking the worst."
    )
    if audit.setting.weights or audit.setting.bundles:
        legend = f"The share shown is the {share_name(NOTIONS['mms'], audit.setting)}."
    if ratios:
        legend += " The bar is her value, and orange if it is worse than her share, the solid line."
        legend += " The dotted line is the guarantee." if guarantee else ""
    shown = table(view, ['<th class="plot"></th>', *bars] if ratios else [])
    # A long table scrolls by itself, so that the findings below it stay within reach.
    look = "scroll list long" if len(view.rows) > MAX_UNSCROLLED else "scroll list"
    return f'{paragraphs([legend])}<div class="{look}">{shown}</div>{paragraphs(view.notes)}'


def _bar(
    value: Number, share: Share, ratio: Fraction | None, scale: Fraction, guarantee: Fraction | None
) -> str:
    if ratio is None:
        return "<td></td>"

    def percent(length: Number) -> str:
        return f"{float(min(Fraction(length), scale) / scale):.1%}"

    tone = " short" if value < share.lower else " unsure" if value < share.upper else ""
    marks = f'<div class="bar{tone}" style="width:{percent(ratio)}"></div>'
    marks += f'<div class="share" style="left:{percent(1)}"></div>'
    if guarantee:
        marks += f'<div class="promise" style="left:{percent(guarantee)}"></div>'
    return f'<td><div class="track" aria-hidden="true">{marks}</div></td>'


def _heat_map(audit: Audit) -> str:
    instance = audit.instance
    shown = range(min(len(instance.agents), MAX_HEAT))
    names = [text(instance.agents[agent]) for agent in shown]
    density = "" if len(shown) <= 12 else " dense" if len(shown) <= 50 else " dense tiny"
    rows = []
    for agent in shown:
        worth = [value_of(instance.values[agent], audit.bundles[other]) for other in shown]
        cells = []
        for other, value in enumerate(worth):
            tip = f"{names[agent]} values the bundle of {names[other]} at {number(value)}"
            look = 'class="own"' if other == agent else f'style="{_colour(value, worth[agent])}"'
            cells.append(f'<td {look} title="{tip}">{"" if density else number(value)}</td>')
        rows.append(f'<tr><th scope="row">{names[agent]}</th>{"".join(cells)}</tr>\n')
    head = "".join(f'<th scope="col">{name}</th>' for name in names)
    notes = [
        "Each row shows what every bundle is worth to one agent; her own is outlined. Orange is "
        "a bundle that she envies and blue one that she likes less, deeper for a wider gap."
        + (" The colours take no account of the weights." if audit.setting.weights else "")
        + (" Point at a cell for its names and value." if density else "")
    ]
    if len(shown) < len(instance.agents):
        notes.append(f"The map shows the first {len(shown)} of {len(instance.agents):,} agents.")
    return (
        f'{paragraphs(notes)}<div class="scroll"><table class="heat{density}">'
        f"<thead><tr><th></th>{head}</tr></thead><tbody>{''.join(rows)}</tbody></table></div>"
    )


def _colour(value: Number, own: Number) -> str:
    if value == own:
        return ""
    gap = float(abs(Fraction(value - own)) / max(value, -value, own, -own))
    if value > own:
        return f"background:rgb(var(--envy)/{0.3 + 0.5 * gap:.2f})"
    return f"background:rgb(var(--calm)/{0.08 + 0.37 * gap:.2f})"
