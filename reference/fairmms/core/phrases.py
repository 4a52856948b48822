"""Numbers and names as a person reads them, the same in a terminal, a report and a notebook."""

import math
import re
from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from typing import Any

from fairmms.core.exact import Number
from fairmms.core.instance import Instance, Kind
from fairmms.core.setting import Setting
from fairmms.core.share import Share

# Control characters, and those that reverse the direction of the text after them.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: object) -> str:
    r"""Text that cannot move a terminal's cursor or change its colours.

    >>> print(printable("\x1b[31mAnn"))
    \x1b[31mAnn
    """
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], str(text))


def number(value: Number) -> str:
    """A decimal where one is exact, and otherwise a fraction.

    >>> number(Fraction(-61, 2)), number(Fraction(8, 11))
    ('-30.5', '8/11')
    """
    places = next((at for at in range(25) if 10**at % value.denominator == 0), 0)
    return _decimal(int(value * 10**places), places) if places else str(value)


def _decimal(scaled: int, places: int) -> str:
    """Write `scaled / 10**places` with that many decimals."""
    whole, part = divmod(abs(scaled), 10**places)
    return f"{'-' * (scaled < 0)}{whole}.{part:0{places}}"


def share_text(share: Share) -> str:
    if share.exact:
        return number(share.lower)
    return f"{number(share.lower)} to {number(share.upper)}"


def ratio_text(ratio: Fraction | None, kind: Kind, *, exact: bool = True) -> str:
    """Three decimals, rounded against the agent, so that 1.000 never hides a miss.

    >>> ratio_text(Fraction(9999, 10000), "goods"), ratio_text(Fraction(1), "chores", exact=False)
    ('0.999', 'at most 1.000')
    """
    if ratio is None:
        return "-" if exact else "unknown"
    rounding, bound = (math.ceil, "at most") if kind == "chores" else (math.floor, "at least")
    text = _decimal(rounding(ratio * 1000), 3)
    return text if exact else f"{bound} {text}"


def listing(indices: Iterable[int], labels: Sequence[Hashable], most: int | None = None) -> str:
    """Names with commas between them. A name that has a comma of its own is quoted."""
    names = [str(labels[index]) for index in indices]
    text = ", ".join(f'"{name}"' if "," in name else name for name in names[:most])
    if most is not None and len(names) > most:
        text += f" and {len(names) - most:,} more"
    return text or "(nothing)"


def counted(count: int, noun: str) -> str:
    """Write a count with its noun, in the plural unless the count is 1."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def heading_text(instance: Instance, setting: Setting, *more: str) -> str:
    """The size of an instance, and the rules under which it is divided."""
    return ", ".join([size_text(instance), *more, *setting.rules()])


def size_text(instance: Instance) -> str:
    noun = {"chores": "chore", "mixed": "item"}.get(instance.kind, "good")
    size = f"{counted(len(instance.agents), 'agent')}, {counted(len(instance.items), noun)}"
    return f"{size}, {instance.kind} valuations" if Setting(instance.kind).has_oracles else size


def guarantee_text(
    guarantee: Fraction | None,
    kind: Kind,
    setting: Setting | None = None,
    ensures: str | None = None,
) -> str:
    setting = setting or Setting(kind)
    if ensures:
        notion = f"weighted {ensures.upper()}" if setting.weights else ensures.upper()
        return f"Guarantee: the allocation is {notion}. No fraction of the share is promised."
    if guarantee is None:
        return "This algorithm guarantees no fraction of the maximin share."
    ratio = str(guarantee)
    if len(ratio) > 15:
        ratio = ratio_text(guarantee, kind)
    share = "her maximin share"
    if any(setting.constraints()):
        share += " under the constraints"
    if kind == "chores":
        return f"Guarantee: no agent bears more than {ratio} of {share}."
    return f"Guarantee: every agent gets at least {ratio} of {share}."


def share_notes(shares: Sequence[Share], instance: Instance, *, ratios: bool = True) -> list[str]:
    """Return the notes for a table of shares: on chores, shares of 0, and inexact shares."""
    notes, kind = [], instance.kind
    if kind == "chores":
        notes.append("Chores count as negative" + ("; a lower ratio is better." if ratios else "."))
    if ratios and (zeros := sum(share.exact and not share.lower for share in shares)):
        parts = "agents" if len(shares[0].partition) == len(shares) else "bundles"
        why = f": they value fewer items than there are {parts}"
        if kind != "goods" or not all(map(_is_explained_by_count, shares, instance.values)):
            why = ""
        notes.append(f"The share is 0, so there is no ratio, for {counted(zeros, 'agent')}{why}.")
    if bounded := sum(not share.exact for share in shares):
        notes.append(
            f"The search stopped early: {bounded:,} of {counted(len(shares), 'share')} "
            f"{'is' if bounded == 1 else 'are'} known only within bounds. "
            "A longer time limit may narrow them."
        )
    return notes


def _is_explained_by_count(share: Share, row: Any) -> bool:
    """Whether the share is not 0, or is 0 because there are fewer goods than bundles.

    Under a feasibility rule, a share may be 0 although there is a good for each bundle.
    """
    return bool(share.upper) or sum(map(bool, row)) < len(share.partition)
