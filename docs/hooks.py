"""The MkDocs hooks. The work is done in `_build`."""

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files, InclusionLevel
from mkdocs.structure.pages import Page

from _build.directives import expand_directives
from _build.examples import run_examples
from _build.finishing import side_by_side, whole_flags
from _build.mathml import render_math
from _build.playground.links import with_links
from _build.playground.runtime import PLACE, runtime_files
from _build.sources import source_pages
from _build.verdicts import current_ledger


def on_config(config: MkDocsConfig) -> None:
    verbatim = {"name": "verbatim", "class": "", "format": lambda html, *_, **__: html}
    config.mdx_configs["pymdownx.superfences"] = {"custom_fences": [verbatim]}


def on_pre_build(**_: object) -> None:
    current_ledger().insist_on_expected()


def on_files(files: Files, *, config: MkDocsConfig) -> None:
    for path, text in source_pages():
        files.append(
            File.generated(config, path, content=text, inclusion=InclusionLevel.NOT_IN_NAV)
        )
    for name, content in runtime_files().items():
        files.append(File.generated(config, f"{PLACE}/{name}", content=content))


def on_page_markdown(markdown: str, *, page: Page, **_: object) -> str:
    path = page.file.src_uri
    return expand_directives(run_examples(with_links(side_by_side(markdown), path), path), path)


def on_page_content(html: str, *, page: Page, **_: object) -> str:
    return whole_flags(render_math(html, page.file.src_uri))
