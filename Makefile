PYTHON ?= python3
MANIFEST ?= manifest.json
QUERY ?= --species human --enrich --gene TP53,BAX,CDKN1A,MDM2,BBC3,GADD45A,SESN1,DDB2 --limit 5
BIN := .venv/bin
PROGRAMS := .venv/programs
INSTALL := sh scripts/install.sh --editable
# Intel Macs need an older cryptography: see pyproject.toml.
NOT_AN_INTEL_MAC := sys_platform != "darwin" or platform_machine != "x86_64"
QUICK := tests/validator/genes tests/validator/gmt tests/validator/manifest tests/validator/render \
	tests/validator/rules/test_examples.py tests/builder/database tests/builder/verify \
	tests/builder/convert/test_tables.py tests/builder/convert/test_traps.py tests/project/test_docs.py

.PHONY: run test quick lint peers programs generate constraints

run: .venv/.run
	$(BIN)/validate $(MANIFEST)
	$(BIN)/feedstock build $(MANIFEST) --out database
	$(BIN)/feedstock verify database
	$(BIN)/feedstock query database $(QUERY)

test: .venv/.test
	PATH="$(CURDIR)/$(PROGRAMS)/bin:$$PATH" $(BIN)/python -m pytest --numprocesses auto

quick: .venv/.test
	$(BIN)/python -m pytest --numprocesses auto -m "not slow" $(QUICK)

lint: .venv/.test tests/peers/node_modules/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	cd tests/peers && node_modules/.bin/tsc --project .
	cd tests/peers && node_modules/.bin/biome check --error-on-warnings ../../builder/site/page

peers: tests/peers/node_modules/.installed

tests/peers/node_modules/.installed: tests/peers/package.json
	cd tests/peers && npm install --no-package-lock --no-audit --no-fund --ignore-scripts
	touch $@

programs: $(PROGRAMS)/bin/act

$(PROGRAMS)/bin/act: | $(BIN)/python
	@command -v micromamba >/dev/null || { echo "act and actionlint come from conda-forge. Install micromamba and put it on PATH." >&2; exit 1; }
	micromamba create --yes --quiet --prefix "$(CURDIR)/$(PROGRAMS)" --override-channels --channel conda-forge act=0.2.87 actionlint=1.7.12

generate: .venv/.run
	$(BIN)/python -m scripts.generate

constraints:
	rm -rf .venv && $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable '.[test,lint]' uv
	{ head -n 1 constraints.txt; $(BIN)/python -m pip freeze --exclude-editable; } > .venv/constraints.txt
	sed '/^cryptography==/s/$$/; $(NOT_AN_INTEL_MAC)/' .venv/constraints.txt > constraints.txt

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: make PYTHON=python3.12")'
	$(PYTHON) -m venv --without-pip .venv

.venv/.run: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) .
	touch $@

# Some tests install the package with pip.
.venv/.test: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) '.[test,lint]' pip
	touch $@ .venv/.run
