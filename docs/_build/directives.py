"""Replace each `{{ name argument ... }}` outside code by what the function of that name returns."""

import re
from collections.abc import Callable
from textwrap import indent

from mkdocs.exceptions import PluginError

from _build import ledger_page, listings, tables
from _build.api import api
from _build.chips import legend
from _build.formulas import facts
from _build.markup import FENCE
from _build.pictures.charging import charging
from _build.pictures.dependencies import dependency_map
from _build.pictures.pairing import pairing
from _build.pictures.pigeonhole import pigeonhole
from _build.pictures.prefix_sums import prefix_sums
from _build.pictures.prices import prices
from _build.pictures.ratios import ratios
from _build.pictures.stepper import stepper
from _build.playground.form import playground
from _build.verdicts import current_ledger
from _build.worst_ratios import worst_ratio

ON_THE_LEDGER: dict[str, Callable[..., str]] = {
    "assumptions": facts.assumptions,
    "erratum": tables.erratum,
    "former-names": tables.former_names,
    "ledger": ledger_page.every_verdict,
    "ledger-summary": ledger_page.summary,
    "map": dependency_map,
    "proved": tables.proved,
    "ratios": ratios,
    "tally": tables.tally,
    "trusted": ledger_page.trusted,
    "verdicts": tables.verdicts,
}
"""These get the ledger and the page's path before their arguments."""

ON_THE_PAGE: dict[str, Callable[..., str]] = {"fact": facts.fact, "legend": legend}
"""These get the page's path before their arguments."""

ON_THE_CODE: dict[str, Callable[..., str]] = {
    "api": api,
    "charging": charging,
    "commands": listings.commands,
    "pairing": pairing,
    "pigeonhole": pigeonhole,
    "playground": playground,
    "prefix-sums": prefix_sums,
    "prices": prices,
    "source": listings.source,
    "stepper": stepper,
    "values": tables.values,
    "worst": worst_ratio,
}

_CODE_OR_DIRECTIVE = re.compile(
    FENCE.pattern + r"|`[^`\n]+`|(?P<margin>^ +)?\{\{ (?P<words>[a-z][^{}]*) \}\}", FENCE.flags
)


def expand_directives(markdown: str, page: str) -> str:
    def expanded(found: re.Match[str]) -> str:
        if found["words"] is None:
            return found[0]
        try:
            return indent(_result(page, *found["words"].split()), found["margin"] or "")
        except KeyError as error:
            raise PluginError(f"{page}: in {found[0].strip()}, {error} is unknown") from None

    return _CODE_OR_DIRECTIVE.sub(expanded, markdown)


def _result(page: str, name: str, *arguments: str) -> str:
    if name in ON_THE_LEDGER:
        return ON_THE_LEDGER[name](current_ledger(), page, *arguments)
    if name in ON_THE_PAGE:
        return ON_THE_PAGE[name](page, *arguments)
    return ON_THE_CODE[name](*arguments)
