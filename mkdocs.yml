site_name: calcobs
site_description: How well calculation methods for reinforced concrete predict real tests
# So that the built manual opens from a folder, with no server.
use_directory_urls: false
theme:
  name: readthedocs
  highlightjs: false
  navigation_depth: 2
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [workflow]
          options:
            docstring_style: google
            show_source: false
            show_root_heading: true
            separate_signature: true
nav:
  - Quick start: index.md
  - How to:
      - Add your tests: adding-data.md
      - Write a method: own-methods.md
      - Bring your own kind: own-kinds.md
      - Compare from Python: python.md
      - Fit a formula: fitting.md
      - Judge a learned model: learned.md
      - Judge another program: predictions.md
      - Regenerate a paper's table: published.md
      - Derive a tension law: invert.md
      - Use the results: results.md
      - The report page: page.md
      - Share a study or a dataset: sharing.md
      - Run on a cluster: cluster.md
  - Reference:
      - Commands: running.md
      - Configuration: configuration.md
      - Python: api.md
      - Files: files.md
      - Data format: data-format.md
      - Datasets: datasets.md
      - Assumptions: assumptions.md
      - Beam methods: methods.md
      - Long-term deflection: long-term.md
      - Two spans: two-spans.md
      - Ties: ties.md
      - Strength: strength.md
      - Shear: shear.md
      - Statistics: statistics.md
      - Safety: safety.md
      - Papers: papers.md
      - Errata: errata.md
      - Performance: performance.md
      - Architecture: architecture.md
