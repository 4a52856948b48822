"""The directives that show facts: each as a formula, with its symbols and its Python folded."""

import importlib
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from html import escape
from pathlib import Path
from typing import Any

from mkdocs.exceptions import PluginError

from _build.formulas.layout import definition, statement
from _build.formulas.terms import applied, as_html, name
from _build.markup import admonition, fenced, verbatim
from _build.sources import assignment, source_link
from _build.verdicts import Ledger
from fairmms_proofs.kernel import Fact
from fairmms_proofs.kernel.argument import Deduction
from fairmms_proofs.kernel.definitions import Defined, definition_of, plain_name, symbols_in
from fairmms_proofs.kernel.facts import tree_of
from fairmms_proofs.kernel.symbols import VARIABLES, applications
from fairmms_proofs.ledger.claim import Claim
from fairmms_proofs.paper import CLAIMS
from fairmms_proofs.paper.glossary import GLOSSARY
from fairmms_proofs.smt.terms import Formula

_ALWAYS_THERE = {*VARIABLES, "n", "m"}
_LETTER = re.compile(rf"(?<![\w'])[{''.join(sorted(_ALWAYS_THERE))}]\b")


def fact(page: str, module: str, variable: str) -> str:
    """Show the `Fact` or `Defined` that a module of `fairmms_proofs.paper` calls `variable`."""
    try:
        home = importlib.import_module(f"fairmms_proofs.paper.{module}")
    except ModuleNotFoundError as error:
        raise PluginError(f"{page}: {error}") from None
    found = vars(home)[variable]
    if isinstance(found, Defined):
        kind, title, shown, formulas = "Definition", found.name, definition(found), found.bodies
    elif isinstance(found, Fact):
        if found not in _facts_of_the_ledger():
            raise PluginError(f"{page}: no claim of the ledger uses {variable} of {module}")
        kind = "Proved" if found.obligations else "Assumed"
        title, shown, formulas = found.name, statement(found.formula), [found.formula]
    else:
        raise PluginError(f"{page}: {variable} of {module} is neither a fact nor a definition")
    file = Path(str(home.__file__))
    first_line, code = assignment(file, variable)
    python = [fenced(code, "python"), f"In {source_link(file, page, first_line)}."]
    parts = [_formula(shown), *symbols(formulas), admonition('??? aside "Python"', *python)]
    return admonition(f'!!! fact {kind.lower()} "<b>{kind}:</b> {escape(title)}"', *parts)


def assumptions(ledger: Ledger, page: str, claim: str) -> str:
    """Show all that the claim's proof for all sizes assumes."""
    assumed = assumed_by(ledger.claims[claim])
    if not assumed:
        raise PluginError(f"{page}: {claim} has no proof for all sizes that assumes anything")
    title = f"The {len(assumed)} assumptions of `{claim}`"
    return folded_assumptions(title, dict.fromkeys(assumed, ""))


def assumed_by(claim: Claim) -> Sequence[Fact]:
    deduction = deduction_of(claim)
    return deduction.assumptions if deduction else ()


def folded_assumptions(title: str, remarks: dict[Fact, str]) -> str:
    """Make a fold that shows each fact by name and as a formula, with a remark in Markdown."""
    parts = []
    for each, remark in remarks.items():
        parts += [f"**{each.name[0].upper()}{each.name[1:]}.** {remark}".rstrip()]
        parts += [_formula(statement(each.formula))]
    return admonition(f'??? assumed "{title}"', *parts, *symbols(f.formula for f in remarks))


def symbols(formulas: Iterable[Formula]) -> Iterator[str]:
    """Yield a fold that explains the symbols in the formulas, and those in their definitions."""
    formulas = list(formulas)
    direct = [term.decl() for formula in formulas for term in applications(formula)]
    found = {symbol.get_id(): symbol for symbol in (*direct, *symbols_in(*formulas)[::-1])}
    rows = [_explained(s) for s in found.values() if plain_name(s) not in _ALWAYS_THERE]
    if rows:
        listing = f'<dl class="symbols" data-search-exclude>{"".join(dict.fromkeys(rows))}</dl>'
        yield admonition('??? aside "Symbols"', verbatim(listing))


def deduction_of(claim: Claim) -> Deduction | None:
    """Return the claim's kernel proof for any number of agents, if it has one."""
    arguments = (claim.argue(s) for s in claim.scopes_at("quick") if s.agents == "any")
    return next((each for each in arguments if isinstance(each, Deduction)), None)


@cache
def _facts_of_the_ledger() -> set[Fact]:
    """Collect the facts under the kernel proofs of the claims that are expected to be proved.

    The build stops unless it proves all these claims, so their lemmas may be called proved.
    """
    deductions = (deduction_of(claim) for claim in CLAIMS if claim.expected == "proved")
    return set(tree_of(fact for each in deductions if each for fact in each.facts))


def _explained(symbol: Any) -> str:
    called, defined = plain_name(symbol), definition_of(symbol)
    if defined is None and called not in GLOSSARY:
        raise PluginError(f"say in fairmms_proofs/paper/glossary.py what {called} means")
    head, _, meaning = GLOSSARY.get(called, "").rpartition("]: ")
    parameters = map(str, defined.parameters) if defined else head.split()[1:]
    head = as_html(applied(called, [[name(parameter)] for parameter in parameters]))
    told = _LETTER.sub(lambda letter: as_html([name(letter[0])]), escape(meaning, quote=False))
    shown = f'<div class="formula">{definition(defined)}</div>' if defined else ""
    return f"<dt>{head}</dt><dd>{told[:1].upper()}{told[1:]}{shown}</dd>"


def _formula(html: str) -> str:
    return verbatim(f'<div class="formula" data-search-exclude>{html}</div>')
