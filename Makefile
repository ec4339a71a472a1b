# Needs Python 3.11 and make; the lint targets also need npm. Options go in ARGS: make run ARGS="--port 8080".

# The system's own Python is built with optimisation. pyenv's is not, and takes half as long again.
SYSTEM_PYTHON = $(shell /usr/bin/python3.11 -c 'import ensurepip, sys; print(sys.executable)' 2>/dev/null)
PYTHON ?= $(or $(SYSTEM_PYTHON),$(shell command -v python3.11 || command -v python3))
VENV ?= .venv
BIN = $(VENV)/bin
LOCK = $(BIN)/uv pip compile --quiet --no-header --no-annotate --python-version 3.11 pyproject.toml

.PHONY: run ground test quick lint lint-pages messages lock

run: $(VENV)/.runtime
	@exec $(BIN)/depot serve --demo $(ARGS)

test: $(VENV)/.development
	$(BIN)/pytest --numprocesses 2 --dist loadfile $(ARGS)

quick: $(VENV)/.development
	$(BIN)/pytest --numprocesses 2 --dist worksteal -m "not slow" $(ARGS)

ground: $(VENV)/.development
	$(BIN)/python -m tests.ground $(ARGS)

lint: $(VENV)/.development lint-pages
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/depot makemigrations --check --dry-run

lint-pages: node_modules/.package-lock.json | $(BIN)/pip
	$(BIN)/python .ci/pages.py
	$(BIN)/python .ci/browsers.py

messages: $(VENV)/.runtime
	@$(BIN)/python -m depot.translations.audit

lock: $(VENV)/.development
	$(LOCK) --extra dev --output-file requirements-dev.txt $(ARGS)
	$(LOCK) --constraint requirements-dev.txt --output-file requirements.txt $(ARGS)

node_modules/.package-lock.json: package.json package-lock.json
	@command -v npm >/dev/null || { echo "Checking scripts needs Node.js 18.18 or later. On Debian: apt install npm"; exit 1; }
	npm ci --include=dev --loglevel=error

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
