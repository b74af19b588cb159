# Every target sets up what it needs, in .venv.

PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --editable
PYTEST := $(BIN)/python -m pytest -n auto --maxprocesses 4
CORE := m68k_runner/machines/a500
EXTENSION := editors/vscode

.PHONY: run test test-slow test-amiga test-checked lint build prebuilt vsix bench bytecode setup clean

run: setup  # fly down the tunnel; ARGS go to `m68k-runner run`
	@exec $(if $(ARGS),$(BIN)/m68k-runner run $(ARGS),$(BIN)/python tools/first_run.py)

test: .venv/with-test bytecode  # ARGS go to pytest
	$(PYTEST) $(ARGS)

test-slow: .venv/with-test bytecode  # the exhaustive ones that `test` leaves out
	$(PYTEST) -m slow $(ARGS)

test-amiga: .venv/with-test setup  # exported intros in FS-UAE
	$(BIN)/python -m pytest -m fs_uae $(ARGS)

test-checked: .venv/with-test setup  # random input, on a core with bounds checks
	$(BIN)/python -m pytest -m checked $(ARGS)

lint: .venv/with-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

build: setup  # assemble asm/ into build/, and check the budgets
	PYTHON=$(BIN)/python tools/vasm_build.sh

prebuilt: setup  # renew the assembled copies that run when there is no vasm
	PYTHON=$(BIN)/python tools/vasm_build.sh asm asm/prebuilt
	$(BIN)/m68k-runner build asm/amiga/startup.s --machine chunky -o asm/prebuilt/amiga/startup.o
	for part in bootblock imageloader rom; do \
		$(BIN)/m68k-runner build asm/amiga/$$part.s -o asm/prebuilt/amiga/$$part.o || exit; \
	done

vsix: $(EXTENSION)/node_modules/.installed  # the extension for VS Code, in build/
	@mkdir -p build
	cd $(EXTENSION) && npm run --silent package -- --out ../../build/m68k-runner.vsix

bench: .venv/with-test bytecode
	@status=0; for name in tunnel demos voxels engines sound workbench a500 debugger packing; do \
		$(BIN)/python benchmarks/$$name.py || status=1; \
	done; exit $$status

bytecode: setup  # or, under PYTHONDONTWRITEBYTECODE, every worker process compiles the package
	@$(BIN)/python -m compileall -q m68k_runner

setup: .venv/compiled
	@:

clean:
	rm -rf .venv build $(EXTENSION)/node_modules $(CORE)/_core.*

.venv/installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "Python 3.11 or later is needed. Choose one with: make PYTHON=python3.12" >&2; exit 2; }
	@echo "Setting up .venv. This compiles machine68k and the A500, and can take a few minutes."
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(INSTALL) '.[compile]'
	@if [ -z "$$VASM" ] && ! command -v vasmm68k_mot >/dev/null && ! command -v npm >/dev/null; then \
		echo "There is neither vasm nor npm, so this adds an npm client to fetch vasm with."; \
		$(INSTALL) '.[npm]' || echo "That failed. The bundled demos will run all the same."; \
	fi
	@touch $@

# Any module may have a constant that goes into the core. The script compiles only if that differs.
.venv/compiled: .venv/installed $(CORE) $(shell find m68k_runner tools -name '*.py')
	@$(BIN)/python tools/compile_core.py
	@touch $@

$(EXTENSION)/node_modules/.installed: $(EXTENSION)/package.json
	@command -v npm >/dev/null || { echo "This needs npm, and Node.js 20 or later." >&2; exit 2; }
	cd $(EXTENSION) && npm install --ignore-scripts --no-audit --no-fund --loglevel=error
	@touch $@

.venv/with-%: .venv/installed
	$(INSTALL) '.[$*]'
	@touch $@
