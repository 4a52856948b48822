"""The hook through which a notebook shows a result as HTML.

`render.notebook` registers a function for each type, so that results need not import it.
"""

from functools import singledispatch


@singledispatch
def as_html(result: object) -> str:
    raise NotImplementedError(type(result).__name__)


class ShownInNotebooks:
    def _repr_html_(self) -> str:
        return as_html(self)
