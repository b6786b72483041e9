PYTHON ?= python3
BIN := .venv/bin
# The tests start hundreds of processes, and none should compile the package afresh.
QUICK := OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE=

.PHONY: sample test pins lint wheel-test other-pythons platforms lowest validation bench

sample: .venv/installed
	$(BIN)/calcreport build sample_projects/annexure_a5_static.toml --out out
	$(BIN)/calcreport design sample_projects/ramp/ramp.toml --out out/ramp.toml
	$(BIN)/calcreport build out/ramp.toml --out out --formats pdf,html,json,xlsx,drawings,dxf

test: .venv/dev-installed
	$(QUICK) $(BIN)/python -m pytest -q -n auto --dist worksteal

lint: .venv/dev-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/oxlint --deny-warnings calcreport/web/static calcreport/structures/*/application/static templates
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# Installs the wheel and the sample package far from this checkout, and does a whole job with each.
wheel-test: .venv/dev-installed
	set -e; away=$$(mktemp -d); trap 'rm -rf "$$away"' EXIT; \
	$(BIN)/python -m build --outdir "$$away" . >/dev/null; \
	$(PYTHON) -m venv "$$away/venv"; cd "$$away"; \
	venv/bin/pip install -q --no-compile ./*.whl; \
	$(QUICK) venv/bin/python "$(CURDIR)/tests/installed.py"

# Processes, signals and a whole job, on this machine's oldest and newest Python where `make test` has another.
other-pythons: | $(BIN)/python
	set -e; away=$$(mktemp -d); trap 'rm -rf "$$away"' EXIT; pythons=$$($(BIN)/python .ci/pythons); \
	for python in $$pythons; do \
	  $$python -m venv --clear "$$away/venv"; "$$away/venv/bin/python" --version; \
	  "$$away/venv/bin/pip" install -q --no-compile -e ".[dev]"; \
	  $(QUICK) "$$away/venv/bin/python" -m pytest -q -p no:cacheprovider --basetemp "$$away/tests" \
	    tests/test_parallel.py tests/cli/test_stopping.py tests/archive/test_whole_job.py; \
	done

# Every dependency has a wheel for Windows and macOS. pip reads markers for this machine, so Windows' own are named.
platforms: | $(BIN)/python
	set -e; away=$$(mktemp -d); trap 'rm -rf "$$away"' EXIT; \
	$(BIN)/python -m tests.requirements > "$$away/needs.txt"; \
	for platform in win_amd64 macosx_11_0_arm64 macosx_11_0_x86_64; do for python in 3.11 3.14; do \
	  $(BIN)/pip download -q --only-binary :all: --platform $$platform --python-version $$python \
	    -d "$$away/$$platform-$$python" -r "$$away/needs.txt" colorama tzdata; \
	  echo "$$platform, Python $$python: $$(ls "$$away/$$platform-$$python" | wc -l) wheels"; \
	done; done

# The tests, with every dependency at its lower bound. Needs Python 3.11, and what `.ci/bootstrap test` installs.
lowest:
	set -e; away=$$(mktemp -d); trap 'rm -rf "$$away"' EXIT; \
	$(PYTHON) -m venv "$$away/venv"; $(PYTHON) -m tests.requirements lowest > "$$away/lowest.txt"; \
	"$$away/venv/bin/pip" install -q -r "$$away/lowest.txt" -e ".[dev]"; \
	$(QUICK) "$$away/venv/bin/python" -m pytest -q -n auto --dist worksteal $(TESTS)

pins: .venv/dev-installed
	$(QUICK) $(BIN)/python -m tests.pinned

validation: .venv/dev-installed
	$(BIN)/python -m tests.validation.page

bench: .venv/bench-installed
	$(BIN)/python -m tests.benchmarks.reports
	$(BIN)/python -m tests.benchmarks.bases
	$(BIN)/python -m tests.benchmarks.circles
	$(BIN)/python -m tests.benchmarks.surfaces
	$(BIN)/python -m tests.benchmarks.seams
	$(BIN)/python -m tests.benchmarks.designs
	$(BIN)/python -m tests.benchmarks.whole_wall
	$(BIN)/python -m tests.benchmarks.measures
	$(BIN)/python -m tests.benchmarks.flyover --ten
	$(BIN)/python -m tests.benchmarks.long_report
	$(BIN)/python -m tests.benchmarks.schedules
	$(BIN)/python -m tests.benchmarks.signatures
	$(BIN)/python -m tests.benchmarks.application

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q -e .
	touch $@

.venv/%-installed: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q -e ".[$*]"
	touch $@ .venv/installed
