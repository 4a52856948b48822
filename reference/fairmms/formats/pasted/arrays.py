"""What numpy prints, with `print` or at the prompt, and nested lists as Python prints them."""

import re

from fairmms.core.errors import InputError
from fairmms.formats import size_limits
from fairmms.formats.cells import CUT_SHORT, ELLIPSES, Line, Pool, Sheet

_OPENING = re.compile(r"\s*(?P<call>(?:\w+ *= *)?(?:[\w.]+\(\s*)?)\[")
_CLOSING = re.compile(r"\](?:,\s*\w+=[^\[\]]*|\s*)\)?\s*\Z")
_ROW = re.compile(r"\[([^\[\]]*)\]")


def looks_like_array(text: str) -> bool:
    """Whether the text is in brackets, and has something that JSON would not have."""
    opening = _OPENING.match(text)
    if not opening or '"' in text or "{" in text:
        return False
    if opening["call"]:
        return bool(_CLOSING.search(text[-200:]) or text.startswith("[", opening.end()))
    if not (text[-200:].rstrip().endswith("]") or text.startswith("[", opening.end())):
        return False
    if "," in text:
        return "..." in text or "(" in text or ".," in text
    return bool(re.search(r"[\w.\]]\s+[-+\w.\[]", text))


def read_array(text: str) -> Sheet:
    """A row for each innermost list. A vector is the row of one agent."""
    if any(ellipsis in text for ellipsis in ELLIPSES):
        raise InputError(CUT_SHORT)
    size_limits.check_cells(text.count(",") or len(re.findall(r"\d\s", text)) // 2, text.count("["))
    inside = text[text.index("[") : text.rfind("]") + 1]
    inside = re.sub(r"Fraction\((-?\d+), *(\d+)\)", r"\1/\2", inside)
    inside = re.sub(r"\b(?:np|numpy)\.(?:u?int|float)\d+\(([^()]*)\)", r"\1", inside)
    skeleton = _ROW.sub("r", inside)
    if not (re.fullmatch(r"r|\[[\s,r]*\]", skeleton) and _CLOSING.search(text[-200:])):
        raise InputError(
            "this is not one whole matrix: expected brackets around the rows, and around each row"
        )
    trim = Pool().__getitem__
    lines = []
    for number, row in enumerate(_ROW.findall(inside), start=1):
        if not (cells := row.replace(",", " ").split()):
            raise InputError(f"row {number} is empty")
        lines.append(Line(number, list(map(trim, cells))))
    return Sheet(lines, ",", bare=True)
