# The manual as a site. After "scripts/setup docs": mkdocs serve, or mkdocs build.
site_name: gr-eqnet
site_description: Learned MIMO receivers for GNU Radio
site_dir: build/site
strict: true
exclude_docs: /hooks/
watch: [README.md, CONTRIBUTING.md, grc, python]

nav:
  - Home: index.md
  - Start:
      - A first link: tutorial.md
      - Installing: install.md
      - Upgrading: upgrading.md
      - Glossary: glossary.md
  - On the air:
      - Blocks: blocks.md
      - The modem: modem.md
      - The receiver: receiver.md
      - Radios: radios.md
      - Recordings: recordings.md
      - Wi-Fi: wifi.md
  - Methods:
      - The papers: papers.md
      - Detectors: detectors.md
      - Quantizers: quantizers.md
      - The soft demapper: demapper.md
      - Short packets: nos.md
      - Codes: codes.md
  - Experiments:
      - Channels: channels.md
      - Simulation: simulation.md
      - Training: training.md
      - Results: results.md
      - Performance: performance.md
  - Inside:
      - Architecture: architecture.md
      - Formats: formats.md
      - Contributing: contributing.md
  # docs/hooks/reference.py adds the reference.

hooks:
  - docs/hooks/checkout.py
  - docs/hooks/reference.py

validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false
  features: [content.code.copy, navigation.footer, navigation.tabs, search.highlight]
  palette:
    primary: blue grey

markdown_extensions:
  - tables
  - toc:
      permalink: true
      # The anchors that GitHub gives, so that a link works in both places.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}
  - pymdownx.highlight
  - pymdownx.superfences:
      custom_fences:
        - name: mermaid
          class: mermaid
          format: !!python/name:pymdownx.superfences.fence_code_format

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [python, training]
          options:
            docstring_style: null
            extensions: [docs/hooks/docstrings.py]
            filters: ["!^_", "^__call__$"]
            heading_level: 1
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false
