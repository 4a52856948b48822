"""A LaTeX `tabular`, `array` or matrix, or only its rows."""

import re
import unicodedata
from typing import Any

from fairmms.core.errors import InputError
from fairmms.core.exact import quoted
from fairmms.formats import size_limits
from fairmms.formats.cells import ELLIPSES, FORBIDDEN, Line, Sheet, clean_name
from fairmms.formats.heading_words import heads_names
from fairmms.formats.json_text import parse_json
from fairmms.formats.numerals import is_numeral
from fairmms.render.latex import RECORD, SPELLED_OUT
from fairmms.valuations.subsets import members

_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\}"
"""An argument in braces, with up to two more levels of braces inside."""
_OPTION = r"(?:\[[^\]&\n]{0,80}\])?"
_BEGIN = re.compile(
    rf"\\begin\{{(?:(?:tabular[*xy]|NiceTabularX)\}}\s*{_GROUP}\s*{_OPTION}\s*{_GROUP}"
    rf"|(?:tabular|array|longtable|tblr|NiceTabular|NiceArray)\}}\s*{_OPTION}\s*{_GROUP}"
    rf"|\w*[mM]atrix\*?\}}{_OPTION})"
)
_ROW_END = r"\\\\\*?(?:\[-?[\d.]+ ?[a-z]{2}\])?|\\cr\b|\\tabularnewline\b"
_NUMBER_CELL = r"&[^&,;\t\n]{0,40}\d[$} \t]*"
_ROW_OF_NUMBERS = re.compile(
    rf"{_NUMBER_CELL}(?:{_ROW_END})|^[^,;|\t\n]{{0,40}}[\d$}}] +{_NUMBER_CELL}(?:&|$)", re.MULTILINE
)
_TOKEN = re.compile(rf"(?P<end>{_ROW_END})|(?P<tab>&)|\\.", re.DOTALL)
_LAYOUT = re.compile(
    r"\\(?:(?:top|mid|bottom)rule|hline|hdashline|addlinespace|end(?:first)?head|end(?:last)?foot)"
    r"\b(?:\[[\d.]+ ?[a-z]{2}\])?|\\(?:c(?:line|midrule)|hhline|noalign|(?:cell|row|text)?color"
    rf"|colorbox|caption|label|[hv]?phantom|[hv]space|multirow\s*{_GROUP})(?![a-zA-Z])"
    rf"{_OPTION}(?:\(\w*\))?\s*(?:{_GROUP}|\*)"
)
"""Rules, colours and spacing, with those of their arguments that are not text."""
_STYLE = re.compile(
    r"text(?:bf|it|rm|sf|tt|sc|normal|style)?|math(?:bf|it|rm|sf|tt|cal)|bm|boldsymbol|boldmath"
    r"|bf|it|em|emph|bfseries|itshape|underline|[fm]box|boxed|[cC]ircled|textcircled|num"
    r"|ensuremath|displaystyle|small|makecell|quad"
)
"""The commands that change only how their text looks."""
_SYMBOLS = (
    {command: character for character, command in SPELLED_OUT.items()}
    | dict.fromkeys(("dots", "ldots", "cdots", "vdots", "ddots"), "...")
    | dict.fromkeys(" ,;:\n", " ")
    | dict.fromkeys("!()", "")
    | {character: character for character in "#$%&_{}"}
    | {"times": "\xd7", "emptyset": "\u2205", "ss": "\xdf"}
)
_ACCENTS = {"`": "\u0300", "'": "\u0301", "^": "\u0302", "~": "\u0303", '"': "\u0308"}
_FRACTION = re.compile(rf"\\(?:[dts]?frac|nicefrac)\s*({_GROUP}|\d)\s*({_GROUP}|\d)")
_UNKNOWN = re.compile(r"\\(?:(?:var)?epsilon|eps|delta|infty|sqrt)(?![a-zA-Z])")


def looks_like_latex(text: str) -> bool:
    """Whether there is a table's environment, or a row that has numbers after `&`."""
    if "\\begin{" in text and _BEGIN.search(text):
        return True
    return "&" in text and bool(_ROW_OF_NUMBERS.search(text))


def read_latex(text: str) -> Sheet | dict[str, Any]:
    """The cells, with the rows numbered from 1. A table that we wrote becomes a JSON document."""
    size_limits.check_cells(text.count("&"), text.count("\n"))
    source = [row for row in _rows(_body(text)) if any(map(plain_text, row))]
    lines = [Line(at, list(map(plain_text, row))) for at, row in enumerate(source, start=1)]
    record = re.search(rf"(?m)^{RECORD}(\{{.*\}})\s*$", text)
    if record and len(lines) > 1 and lines[0].cells[0] in ("", "set"):
        return _document(parse_json(record[1]), lines, source)
    for number, cells in lines:
        for column, cell in enumerate(cells, start=1):
            if cell in ELLIPSES:
                fault = "the table was cut short with '...'; write out every row and column"
            elif _UNKNOWN.search(cell) or cell == "\u2205":
                fault = f"{quoted(cell)} is not a number; write a decimal or a fraction for it"
            else:
                continue
            raise InputError(f"row {number}, column {column}: {fault}")
    if len(lines) > 2 and lines[1].filled == 1 and heads_names(lines[1].cells[0]):
        # As pandas writes the name of an index, it has a row of its own.
        lines[0].cells[0] = lines.pop(1).cells[0]
    return Sheet(lines, ",")


def _body(text: str) -> str:
    """The rows of the one table in the text, without comments and rules."""
    text = re.sub(r"(\\.)|%.*", lambda match: match[1] or "", text)
    starts = list(_BEGIN.finditer(text))
    if len(starts) > 1:
        raise InputError(f"there are {len(starts)} LaTeX tables; keep only the one to be read")
    if starts:
        text, end, _ = text[starts[0].end() :].partition("\\end{")
        if not end:
            raise InputError("the table was cut short: it has a \\begin, and no \\end")
    elif bordered := re.search(rf"\\k?bordermatrix\s*({_GROUP})", text):
        text = bordered[1][1:-1]
    elif "\\\\" not in text:
        text = text.replace("\n", "\\\\")
    return text.partition("\\end{")[0]


def _rows(body: str) -> list[list[str]]:
    """Split a table's body into rows of cells, each still in LaTeX.

    A number that spans columns is repeated in each. Text is put in the first only.
    """
    rows: list[list[str]] = [[]]
    start = 0
    for token in _TOKEN.finditer(body):
        if token["end"] or token["tab"]:
            rows[-1].append(body[start : token.start()])
            start = token.end()
        if token["end"]:
            rows.append([])
    rows[-1].append(body[start:])
    return [[part for cell in row for part in _spanned(_LAYOUT.sub("", cell))] for row in rows]


def _spanned(cell: str) -> list[str]:
    """Expand a `multicolumn` cell into one cell for each column that it spans."""
    span = re.match(rf"\s*\\multicolumn\s*\{{(\d{{1,3}})\}}\s*{_GROUP}", cell)
    if not span:
        return [cell]
    text = cell[span.end() :]
    return [text, *[text if is_numeral(plain_text(text)) else ""] * (int(span[1]) - 1)]


def plain_text(source: str) -> str:
    r"""What a cell says. A command that we do not know stays, so that it is never a number.

    >>> plain_text(r"$-\tfrac{1}{2}$"), plain_text(r"\textbf{Ren\'e \& $g_{1}$}")
    ('-1/2', 'René & g_1')
    """
    if source.strip().isalnum():
        return source.strip()
    text = _FRACTION.sub(r" \1/\2 ", source)
    text = re.sub(r"(?<!\\)\^\{?(?:\*|\\ast|\\star|\\dagger)\}?", "", text)
    text = re.sub(r"""\\([`'^~"])\{?([a-zA-Z])""", lambda m: m[2] + _ACCENTS[m[1]], text)
    text = re.sub(r"\\([a-zA-Z]+)\s*|\\(.)|-{2,3}|[{}$~]", _replacement, text, flags=re.DOTALL)
    text = unicodedata.normalize("NFC", " ".join(text.split()))
    return re.sub(r"^- (?=\d+/\d+$)", "-", text)


def _replacement(token: re.Match[str]) -> str:
    command = token[1] or token[2]
    if not command:
        return {"~": " ", "--": "\u2013", "---": "\u2014"}.get(token[0], "")
    return "" if _STYLE.fullmatch(command) else _SYMBOLS.get(command, token[0])


def _document(record: dict[str, Any], lines: list[Line], source: list[list[str]]) -> dict[str, Any]:
    """The instance and the allocation of a table that `latex_table` wrote."""
    (corner, *headings), *body = (line.cells for line in lines)
    for line in lines:
        if len(line.cells) != len(headings) + 1:
            raise InputError(
                f"row {line.number} has {len(line.cells)} cells, not {len(headings) + 1}"
            )
    labels, cells = [row[0] for row in body], [row[1:] for row in body]
    boxed = [[at for at, cell in enumerate(row[1:]) if "\\fbox{" in cell] for row in source[1:]]
    if corner == "set":
        agents, cells = headings, [list(column) for column in zip(*cells, strict=True)]
        items = [labels[1 << item][1:-1] for item in range(len(labels).bit_length() - 1)]
        sets = [members(mask) for mask in range(1 << len(items))]
        expected = [f"{{{', '.join(items[item] for item in held)}}}" for held in sets]
        if labels[1:] != expected[1:]:
            raise InputError(
                "the table needs a row for each set, in the order in which it was written"
            )
        bundles = [
            [item for held, row in zip(sets, boxed, strict=False) if agent in row for item in held]
            for agent in range(len(agents))
        ]
    else:
        agents, items, bundles = labels, headings, boxed
    conflicts = {
        clean_name(agent): [at for at, cell in zip(items, row, strict=False) if cell in FORBIDDEN]
        for agent, row in zip(agents, cells, strict=True)
    }
    return record | {
        "agents": agents,
        "items": items,
        "values": [["0" if cell in FORBIDDEN else cell for cell in row] for row in cells],
        "allocation": bundles if any(boxed) else None,
        "agent_conflicts": conflicts if any(conflicts.values()) else None,
        "constrained": True,
    }
