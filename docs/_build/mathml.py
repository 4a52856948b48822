"""Turn the TeX that `pymdownx.arithmatex` has marked into MathML, which needs no script."""

import html
import re

from latex2mathml.converter import convert
from mkdocs.exceptions import PluginError

_MARKED = re.compile(
    r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>([.,;:)]*)', re.DOTALL
)
_INDEXED_LETTER = re.compile(r"(?<=<msub>)<mi>[^<]*</mi>")


def render_math(content: str, page: str) -> str:
    def rendered(marked: re.Match[str]) -> str:
        tag, tex = marked[1], html.unescape(marked[2])
        mathml = _to_mathml(tex, display="block" if tag == "div" else "inline")
        if unknown := re.search(r"\\[a-zA-Z]+", mathml):
            raise PluginError(f"{page}: {unknown[0]} in ${tex}$ has no MathML")
        return f'<{tag} class="math">{mathml}{marked[3]}</{tag}>'

    return _MARKED.sub(rendered, content)


def _to_mathml(tex: str, display: str) -> str:
    """Convert TeX to MathML, and adjust its spacing.

    A subscript keeps its usual height under a letter with a descender, and slashes, `min` and `max`
    get no space around them.
    """
    mathml = _INDEXED_LETTER.sub(
        r'<mpadded depth="0">\g<0></mpadded>', convert(tex, display=display)
    )
    mathml = re.sub(r"(?<!<munder>)(?<!<msub>)<mo>(min|max)</mo>", r"<mi>\1</mi>", mathml)
    return mathml.replace("<mo>&#x0002F;</mo>", '<mo lspace="0" rspace="0">/</mo>')
