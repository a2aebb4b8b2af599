PYTHON ?= python3
CONFIG ?= default
BIN := $(CURDIR)/.venv/bin
PACKAGES := analysis cli experiment generators problems solvers structure

.PHONY: run test lint setup

run: setup
	"$(BIN)/graphsack" run $(CONFIG)

test: setup
	"$(BIN)/graphsack" solvers --compile > /dev/null
	"$(BIN)/pytest" -q -n 2

# The repository root is the package, so mypy needs a folder in which it goes by its import name.
lint: setup
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	mkdir -p .mypy && ln -sfn .. .mypy/graphsack
	cd .mypy && "$(BIN)/mypy" --config-file ../pyproject.toml -m graphsack $(PACKAGES:%=-p graphsack.%)

setup: .venv/installed

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	"$(BIN)/python" -m pip install --quiet --constraint constraints.txt --editable ".[dev]"
	touch $@
