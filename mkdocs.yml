site_name: fairmms
site_description: Maximin fair division, with machine-checked proofs
strict: true

nav:
  - Home: index.md
  - playground.md
  - The paper:
      - paper/shares.md
      - paper/ordering.md
      - paper/envy-graph.md
      - paper/goods.md
      - paper/chores.md
      - paper/submodular.md
      - errata.md
  - Results:
      - map.md
      - ledger.md
      - algorithms.md
  - Guides:
      - guides/divide.md
      - guides/check.md
      - guides/search.md
      - guides/extension.md
      - guides/prove.md
      - guides/all-sizes.md
      - guides/coq.md
  - Reference:
      - reference/glossary.md
      - reference/verdicts.md
      - reference/notions.md
      - reference/command.md
      - reference/files.md
      - reference/api.md
      - reference/share-search.md
      - reference/benchmarks.md
      - contributing.md

hooks: [docs/hooks.py]
exclude_docs: |
  /_build/
  /hooks.py
  __pycache__/
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false
  icon:
    logo: material/scale-balance
  features:
    - content.code.copy
    - navigation.footer
    - navigation.sections
    - search.highlight
    - toc.integrate
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      toggle: { icon: material/weather-night, name: Switch to dark }
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      toggle: { icon: material/weather-sunny, name: Switch to light }
extra:
  polyfills: [assets/iframe-worker.js]
extra_css: [assets/site.css, assets/formulas.css, assets/pictures.css]
extra_javascript: [assets/stepper.js, assets/tables.js]

plugins:
  - search
  - offline
  - mkdocstrings:
      handlers:
        python:
          paths: [reference, proofs]
          options:
            extensions: [docs/_build/doctests.py]
            show_root_heading: true
            show_source: false
            show_signature_annotations: true
            separate_signature: true
            merge_init_into_class: true
            docstring_section_style: list
            filters: ["!^_"]

markdown_extensions:
  - admonition
  - attr_list
  - def_list
  - md_in_html
  - toc: { permalink: true, toc_depth: 3 }
  - pymdownx.arithmatex: { generic: true }
  - pymdownx.details
  - pymdownx.highlight: { line_spans: line }
  - pymdownx.superfences
  - pymdownx.snippets:
      base_path: !relative $config_dir
      check_paths: true
