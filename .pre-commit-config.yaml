# The hooks are those of `make lint`, run from the project's own environment, so their versions
# are the ones that requirements-dev.txt pins. Run `make lint` once to build that environment.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: .venv/bin/ruff check --fix --force-exclude
        language: system
        types: [python]
      - id: ruff-format
        name: ruff format
        entry: .venv/bin/ruff format --force-exclude
        language: system
        types: [python]
      - id: mypy
        name: mypy
        entry: .venv/bin/mypy
        language: system
        types: [python]
        pass_filenames: false
      - id: lint-imports
        name: import contract
        entry: .venv/bin/lint-imports
        language: system
        types: [python]
        pass_filenames: false
