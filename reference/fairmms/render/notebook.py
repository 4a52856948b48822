"""Results as HTML tables, which is how Jupyter shows them. Every name is escaped."""

from collections.abc import Iterable
from dataclasses import replace
from html import escape

from fairmms.core.display import as_html
from fairmms.core.phrases import guarantee_text, printable
from fairmms.render.views import View, bundles_view, comparison_view, findings_view
from fairmms.running.allocation import Allocation
from fairmms.running.auditing import Audit
from fairmms.running.comparison import Comparison

MAX_ROWS = 200
"""A notebook shows no more, so that a large result does not freeze it."""


@as_html.register
def allocation_table(allocation: Allocation) -> str:
    """Show each agent's items and value. No share is computed for this."""
    kind = allocation.instance.kind
    promise = guarantee_text(allocation.guarantee, kind, allocation.setting, allocation.ensures)
    if allocation.certified:
        promise += " Certified."
    view = bundles_view(allocation.instance, allocation.bundles)
    return _block(replace(view, notes=[f"{allocation.algorithm}. {promise}", *allocation.caveats]))


@as_html.register
def audit_tables(audit: Audit) -> str:
    return _block(bundles_view(audit.instance, audit.bundles, audit.shares), findings_view(audit))


@as_html.register
def comparison_table(comparison: Comparison) -> str:
    return _block(comparison_view(comparison))


def text(value: object) -> str:
    return escape(printable(value))


def paragraphs(notes: Iterable[str]) -> str:
    return "".join(f"<p>{text(note)}</p>" for note in notes)


def table(view: View, last_column: Iterable[str] = ()) -> str:
    """Write a view as an HTML table.

    `last_column` is more HTML, for the heading's row and then for each of the others.
    """
    extra = iter(last_column)

    def row(tag: str, cells: Iterable[str]) -> str:
        shown = "".join(
            f'<{tag} style="text-align:{"right" if at in view.numeric else "left"}">'
            f"{text(cell)}</{tag}>"
            for at, cell in enumerate(cells)
        )
        return f"<tr>{shown}{next(extra, '')}</tr>\n"

    head = row("th", view.headings)
    body = "".join(row("td", cells) for cells in view.rows)
    return f"<table><thead>{head}</thead><tbody>{body}</tbody></table>"


def _block(*views: View) -> str:
    parts = []
    for view in views:
        cut = []
        if len(view.rows) > MAX_ROWS:
            cut.append(f"The first {MAX_ROWS} of {len(view.rows):,} rows.")
        shown = replace(view, rows=view.rows[:MAX_ROWS])
        parts.append(table(shown) + paragraphs([*cut, *view.notes]))
    # These classes keep MathJax from reading the dollar signs of names as formulas.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
