"""Tell whether the first row holds names."""

import re
from collections.abc import Sequence

from fairmms.core.errors import InputError
from fairmms.core.exact import quoted
from fairmms.formats import heading_words
from fairmms.formats.cells import FORBIDDEN, SAMPLE, Line, counts, repeats, sample, without_marks
from fairmms.formats.numerals import holds_text, is_duration, is_value
from fairmms.inputs.unchecked_table import warn


def has_header(lines: Sequence[Line], columns: Sequence[int], names: bool | None) -> bool:
    """Decide whether the first row holds names. If that is unclear, raise `InputError`."""
    top, body = lines[0], lines[1:SAMPLE]
    corner = top.cells[columns[0]]
    # Text above text says nothing, unless it is a known heading.
    worded = [at for at in columns[1:20] if holds_text(sample(body, at), times=False)]
    known = heading_words.ONLY_HEADINGS | heading_words.AGENT | heading_words.REMARK
    if heading_words.plain(corner) in heading_words.ONLY_HEADINGS or any(
        heading_words.plain(top.cells[at]) in known for at in worded
    ):
        return True
    voting = [at for at in columns[1:SAMPLE] if at not in worded] or worded
    timed = any(is_duration(line.cells[at]) for line in body[:1] for at in voting)
    rest = [top.cells[at] for at in voting]
    votes = [*filter(None, rest), *([corner] if is_value(corner) or not rest else [])]
    texts = [
        cell for cell in votes if cell and not (is_value(cell) or (timed and is_duration(cell)))
    ]
    if set(texts) <= FORBIDDEN and len(texts) < len(votes):
        texts = []  # Among numbers, x forbids an item.
    if 2 * len(texts) > len(votes):
        return True
    below = sample(body, columns[0])
    named = names or any(cell and not is_value(cell) for cell in without_marks(below))
    if heading_words.heads_names(corner):
        # Owner and Tenant may be the agents themselves.
        if not any(map(heading_words.heads_names, below)):
            undo = "" if texts else f"; --no-header makes {quoted(corner)} an agent"
            warn(f"row {top.number} is read as names{undo}")
            return True
        named = False
    indexed = counts(rest, 1) and counts(below, 1) and rest[0] == below[0] in ("0", "1")
    if not corner and (named or indexed):
        return True
    if not texts and corner and (is_value(corner) or corner in FORBIDDEN or named or not below):
        labels = rest if named else [corner, *rest]
        others = [line.cells[at] for line in body for at in voting]
        if (counts(labels, 3) and not worded) or (named and _stand_apart(labels, others)):
            warn(
                f"row {top.number} is read as values, but its numbers look like years or other "
                "labels; --header makes it names"
            )
        return False
    odd = texts[0] if texts else corner
    fault = f"{quoted(odd)} is not a number" if odd else "the cell is empty"
    if not texts and heading_words.heads_names(corner):
        fault = f"{quoted(corner)} may be a heading or an agent"
    advice = f"; pass --header if row {top.number} holds names" if body else ""
    if advice and not texts and (not corner or heading_words.heads_names(corner)):
        advice += ", or --no-header if it holds values"
    place = f"row {top.number}, column {top.cells.index(odd, columns[0]) + 1}"
    if not advice and not texts:
        advice = "; pass --no-header"
    raise InputError(f"{place}: {fault}{advice}")


def _stand_apart(labels: Sequence[str], cells: Sequence[str]) -> bool:
    """Whether these are like years or room numbers: distinct, and of a length that no value has."""
    if len(labels) < 2 or repeats(labels) or not all(map(str.isdecimal, labels)):
        return False
    lengths = set(map(len, labels))
    if all(re.fullmatch(r"(1[89]|20)\d\d", label) for label in labels):
        return True
    usual = {len(re.split(r"[.,]", cell)[0]) for cell in cells}
    return len(lengths) == 1 and min(lengths) > 2 and lengths.isdisjoint(usual)
