"""Numbers as people write them: `$1,200.50`, `1.200,50 €`, `1 1/2`, `(30)`, `25%`."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any

from fairmms.core.errors import InputError
from fairmms.core.exact import MAX_DIGITS, Number, exact, quoted, simplest
from fairmms.formats import size_limits
from fairmms.formats.options import Mark
from fairmms.inputs.unchecked_table import warn

_CURRENCY = (
    r"(?:[A-Z]{0,2}\$|[\xa2-\xa5\u0e3f\u20a0-\u20c0\u5143\u5186]|z\u0142|K\u010d|kr\.?|Rs\.?"
    r"|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|ILS|NIS|BRL)"
)
_DRESSED = re.compile(
    rf"(?P<sign>[+-]?) ?(?P<before>{_CURRENCY})? ?(?P<inner>[+-]?)"
    rf"(?P<core>[\d.,](?:[\d.,'/ ]*[\d.])?(?:[eE][+-]?\d+)?) ?(?P<after>%|{_CURRENCY})?"
)
_BRACKETED = re.compile(rf"({_CURRENCY}?) ?\((.*)\)")
_DASH = re.compile(rf"{_CURRENCY}? ?- ?{_CURRENCY}?")
_DURATION = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d))?")
_NO_CENTS = re.compile(r"(?<=\d[.,])--?(?!\d)")
_STORED = re.compile(r"-?\d+\.(?!\d{3}$)\d+(e[+-]\d+)?")
"""A number that a workbook stores is spelt so, whatever the decimal mark of its text."""
_MIXED = re.compile(r"(\d+) (\d+/\d+)")
_FAILED = re.compile(r"[+-]?(nan|inf|infinity|\u221e)|n/?a|null|none|#[A-Z/0]+[!?]?|\?", re.I)
_PLAIN_FORMS = {0x2212: "-", 0x2013: "-", 0x2014: "-", 0x2019: "'", 0x2044: "/"}
_LONG = 10**size_limits.LONG_DIGITS


def _grouped(decimal: str, thousands: str) -> re.Pattern[str]:
    """Compile the pattern of a number with this decimal mark and this thousands mark."""
    western = rf"[1-9]\d{{0,2}}(?P<group>[{thousands}' ])\d{{3}}(?:(?P=group)\d{{3}})*"
    indian = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if thousands == "," else ""
    return re.compile(
        rf"(?P<whole>{western}{indian}|\d*)(?:[{decimal}](?P<part>\d*))?(?P<power>[eE].*)?"
    )


_STYLES: dict[Mark, re.Pattern[str]] = {"point": _grouped(".", ","), "comma": _grouped(",", ".")}


class Numbers(dict[Any, Number | None]):
    """Reads cells, each distinct one once. An empty cell is `None`.

    Without a decimal `mark` it takes plain numerals only. `evidence` is what showed the mark.

    >>> numbers = Numbers("comma")
    >>> numbers["1.200,50 €"], numbers["(3)"], numbers["1 1/2"], numbers[""]
    (Fraction(2401, 2), -3, Fraction(3, 2), None)
    """

    def __init__(
        self, mark: Mark | None = None, evidence: str = "", *, stored: bool = False
    ) -> None:
        super().__init__({"": None, None: None})
        self._mark, self._evidence, self._stored = mark, evidence, stored
        self._currency = ""
        self._long = 0

    def __missing__(self, cell: object) -> Number | None:
        if not isinstance(cell, str):
            raise InputError(f"{str(cell).lower()} is not a number")
        whole, _, decimals = cell.removeprefix("-").partition("," if self._mark == "comma" else ".")
        digits = whole + decimals
        value: Number | None
        if digits.isdigit() and digits.isascii() and len(digits) <= size_limits.LONG_DIGITS:
            # Nearly every cell of a large file ends here, several times sooner than by a pattern.
            scaled, scale = int(digits), 10 ** len(decimals)
            value = Fraction(scaled, scale) if scaled % scale else scaled // scale
            if cell[0] == "-":
                value = -value
        else:
            value = self._read(cell, self._mark) if self._mark else exact(cell)
            if value and (abs(value.numerator) > _LONG or value.denominator > _LONG):
                self._long += 1
                noun = f"numbers of more than {size_limits.LONG_DIGITS} digits"
                size_limits.check_count(self._long, size_limits.MAX_LONG_NUMBERS, noun)
                return value
        if len(self) < 1 << 18:
            self[cell] = value
        return value

    def check_units(self, place: Callable[[str], str]) -> None:
        """Refuse plain numbers among durations, and warn of them among percentages.

        It also warns that durations are read as minutes. `place` says where a cell is.
        """
        marked = next((cell for cell in self if cell and (cell[-1] == "%" or ":" in cell)), None)
        if marked is None:
            return
        timed = ":" in marked
        least = 0 if timed else 1
        plain = (cell for cell, value in self.items() if value and max(value, -value) > least)
        odd = next((cell for cell in plain if cell[-1] != "%" and ":" not in cell), None)
        if timed and odd:
            raise InputError(
                f"{place(marked)}: {quoted(marked)} is a time, but {quoted(odd)} at {place(odd)} "
                "is not; write all values in one way"
            )
        if timed:
            warn(f"durations are read as minutes: {quoted(marked)} is {self[marked]}")
        elif odd and -1 <= (self[marked] or 0) <= 1:
            warn(
                f"{place(odd)}: {quoted(odd)} has no % and counts in full, while {quoted(marked)} "
                f"is {self[marked]}; write all values with % or none"
            )

    def _read(self, cell: str, mark: Mark) -> Number | None:
        if len(cell) > MAX_DIGITS:
            return exact(cell)
        if _DASH.fullmatch(_plain(cell)):
            return None
        if time := _DURATION.fullmatch(cell):
            return simplest(60 * int(time[1]) + int(time[2]) + Fraction(int(time[3] or 0), 60))
        reading = _reading(cell, "point" if self._stored and _STORED.fullmatch(cell) else mark)
        if reading is None:
            if is_numeral(cell):
                raise InputError(
                    f"{quoted(cell)} is not a number with a decimal {mark}{self._evidence}"
                )
            fault = (
                "a finite number" if re.fullmatch(r"(?i)[+-]?(nan|inf\w*)", cell) else "a number"
            )
            raise InputError(f"{quoted(cell)} is not {fault}")
        value, currency = reading
        self._currency = self._currency or currency
        if currency not in ("", self._currency):
            raise InputError(f"{quoted(cell)} is in another currency than {self._currency}")
        return value


def is_numeral(cell: str) -> bool:
    """Whether the cell is a number under some decimal mark."""
    try:
        return cell.isdecimal() or any(_reading(cell, mark) for mark in _STYLES)
    except InputError:
        return True


def is_value(cell: str) -> bool:
    """Whether the cell is a number, or what stands where a number failed, such as `#N/A`."""
    return is_numeral(cell) or bool(_FAILED.fullmatch(cell) or _DASH.fullmatch(cell))


def is_duration(cell: str) -> bool:
    """Whether the cell is like `1:30`. That is no value yet: a heading may be a time of day."""
    return bool(_DURATION.fullmatch(cell))


def holds_text(cells: Sequence[str], *, times: bool = True) -> bool:
    """Whether the cells have some text and no number. `times` counts `1:30` as text."""
    if any(is_numeral(cell) or (not times and is_duration(cell)) for cell in cells):
        return False
    return any(cell and not is_value(cell) for cell in cells)


def numbers_for(cells: Iterable[tuple[str, str]], mark: Mark | None, separator: str) -> Numbers:
    """A reader with the decimal mark that the cells show. Each cell comes with its place.

    `1,234` and `1.234` fit either mark. If no other cell decides, the separator may.
    """
    workbook, stored = not separator, False
    if mark:
        return Numbers(mark, stored=workbook)
    doubts: dict[str, str] = {}
    for cell, place in cells:
        if workbook and _STORED.fullmatch(cell):
            stored = True
            continue
        try:
            point, comma = _reading(cell, "point"), _reading(cell, "comma")
        except InputError:
            continue
        if (point is None) != (comma is None):
            evidence = f", as {quoted(cell)} at {place} has"
            return Numbers("point" if point else "comma", evidence, stored=workbook)
        # With commas between cells, a point is decimal; but money has no three decimals.
        sign = "," if "," in cell else "."
        if (
            point != comma
            and sign not in doubts
            and (sign + separator != ".," or (point and point[1]))
        ):
            doubts[sign] = f"{place}: {quoted(cell)} may have a decimal mark or a thousands mark"
    for sign, doubt in doubts.items():
        if separator == ";" or (sign == "," and separator != "," and not stored):
            raise InputError(f"{doubt}; pass --decimal point or --decimal comma")
        warn(f"{doubt}; the decimal mark is taken to be the point, unless --decimal comma is given")
    return Numbers("point")


def _plain(cell: str) -> str:
    """Rewrite a cell with ASCII digits and signs.

    Unicode's NFKC form would not do: it turns 1½ into 11/2, and 2² into 22.
    """
    if cell.isascii():
        return cell
    letters = []
    for letter in cell.translate(_PLAIN_FORMS):
        form = unicodedata.decomposition(letter)
        if letter.isdecimal():
            letter = str(int(letter))
        elif form.startswith(("<wide>", "<fraction>")):
            letter = " " * form.startswith("<fraction>") + unicodedata.normalize("NFKC", letter)
        letters.append(letter)
    return " ".join("".join(letters).translate(_PLAIN_FORMS).split())


def _reading(cell: str, mark: Mark) -> tuple[Number, str] | None:
    """The value and its currency, or `None` if the cell is no number with this decimal mark."""
    if len(cell) > MAX_DIGITS:
        return None
    text = _NO_CENTS.sub("00", _plain(cell))
    if bracketed := _BRACKETED.fullmatch(text):
        text = f"-{bracketed[1]}{bracketed[2]}"
    parts = _DRESSED.fullmatch(text)
    if not parts or (parts["sign"] and parts["inner"]) or (parts["before"] and parts["after"]):
        return None
    core = parts["core"]
    if mixed := _MIXED.fullmatch(core):
        value = exact(exact(mixed[1]) + exact(mixed[2]))
    elif re.fullmatch(r"\d+/\d+", core):
        value = exact(core)
    elif (digits := _STYLES[mark].fullmatch(core)) and (digits["whole"] or digits["part"]):
        whole = re.sub(r"\D", "", digits["whole"])
        part = f".{digits['part']}" if digits["part"] else ""
        value = exact(f"{whole}{part}{digits['power'] or ''}")
    else:
        return None
    if "-" in (parts["sign"], parts["inner"]):
        value = -value
    if parts["after"] == "%":
        return simplest(Fraction(value, 100)), ""
    return value, parts["before"] or parts["after"] or ""
