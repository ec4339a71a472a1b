# Needs Python 3.11 and make. Options go in ARGS: make run ARGS="--port 8080".

PYTHON ?= $(shell command -v python3.11 || command -v python3)
VENV ?= .venv
BIN = $(VENV)/bin
LOCK = $(BIN)/uv pip compile --quiet --no-header --no-annotate --python-version 3.11 pyproject.toml

.PHONY: run test lint messages lock

run: $(VENV)/.runtime
	@exec $(BIN)/depot serve --demo $(ARGS)

test: $(VENV)/.development
	$(BIN)/pytest --numprocesses 2 --dist loadfile $(ARGS)

lint: $(VENV)/.development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/depot makemigrations --check --dry-run

messages: $(VENV)/.runtime
	@$(BIN)/python -m depot.translations.audit

lock: $(VENV)/.development
	$(LOCK) --extra dev --output-file requirements-dev.txt $(ARGS)
	$(LOCK) --constraint requirements-dev.txt --output-file requirements.txt $(ARGS)

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || { echo "Python 3.11 is needed: name it in PYTHON."; exit 1; }
	@# Debian's Python comes without ensurepip; a pip installed beside it can fill the environment instead.
	@$(PYTHON) -m venv $(VENV) >/dev/null 2>&1 \
		|| { $(PYTHON) -m venv --without-pip $(VENV) && $(PYTHON) -m pip --python $(BIN)/python install --quiet pip; } \
		|| { echo "This Python has neither venv nor pip. On Debian or Ubuntu: apt install python3-venv"; exit 1; }

$(VENV)/.runtime: requirements.txt pyproject.toml | $(BIN)/pip
	@echo "Installing into $(VENV); the first time takes a minute or two."
	$(BIN)/python -m pip install --quiet --requirement requirements.txt --editable .
	@touch $@

$(VENV)/.development: requirements-dev.txt $(VENV)/.runtime
	$(BIN)/python -m pip install --quiet --requirement requirements-dev.txt
	@touch $@
