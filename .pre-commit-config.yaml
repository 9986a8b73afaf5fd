# The quick part of `make lint`, with the versions that pyproject.toml pins.
# Set it up with: .venv/bin/pre-commit install
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: Check Python
        entry: .venv/bin/ruff check --fix --force-exclude
        language: system
        types: [python]
      - id: ruff-format
        name: Format Python
        entry: .venv/bin/ruff format --force-exclude
        language: system
        types: [python]
      - id: djlint
        name: Format and check templates
        entry: .venv/bin/djlint --reformat --lint --quiet
        language: system
        files: ^templates/.*\.html$
      - id: long-lines
        name: Keep lines of templates, CSS and JavaScript to 120 characters
        entry: '^(?:[^\x80-\xbf\n][\x80-\xbf]*){121}'
        language: pygrep
        files: ^(templates|static/css|static/js)/
