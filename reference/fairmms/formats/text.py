"""Tell the format of a text by its content, and parse it."""

import re
from collections.abc import Callable
from typing import Any

from fairmms.formats.delimited import read_delimited
from fairmms.formats.json_text import looks_like_json, parse_json
from fairmms.formats.pasted.arrays import looks_like_array, read_array
from fairmms.formats.pasted.latex import looks_like_latex, read_latex
from fairmms.formats.pasted.markdown import looks_like_markdown, read_markdown

_PROMPT = re.compile(r"^(?:>>> .*|In \[\d+\]: .*|Out\[\d+\]: ?)", re.MULTILINE)


def parse_text(text: str, suffix: str, whole: Callable[[str], object] | None = None) -> Any:
    """A `Sheet` of cells, or else a JSON document, whose integers `whole` reads."""
    if _PROMPT.match(text.lstrip()):
        text = _PROMPT.sub("", text)
    if suffix != ".json" and looks_like_array(text):
        return read_array(text)
    if looks_like_json(text, suffix):
        return parse_json(text, whole)
    if looks_like_latex(text):
        return read_latex(text)
    return read_markdown(text) if looks_like_markdown(text) else read_delimited(text)
