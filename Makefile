# Each target sets up what it needs, in a virtual environment beside this file.
PYTHON ?= python3
VENV ?= .venv
# The tests on other Sages and versions keep their environments in $(VENV_PREFIX)-upstream and so on.
VENV_PREFIX ?= $(VENV)
# For every target that runs pytest, such as PYTEST_ARGS="tests/proofs -x". Add "-n 0" for a single process.
PYTEST_ARGS ?=

BIN := $(VENV)/bin
CYTHON := $(shell find sage_gammoid -name '*.pyx' -o -name '*.pxd' -o -name '*.pxi')
HEADERS := $(shell find sage_gammoid -name '*.h')
COMPILE := $(BIN)/python setup.py --quiet build_ext --inplace
# Two processes, which take a whole file at a time, as the tests of one file may share a cluster.
TESTS := -n 2 --dist loadfile $(PYTEST_ARGS)

.PHONY: run build test lint doc prompt notebook benchmark benchmark-digraphs benchmark-census sweep catalog check-catalog
.PHONY: benchmark-fresh dist clean test-install test-wheel test-lowest test-upstream-sage test-system-sage

run: $(VENV)/.compiled  ## decide G(8,4,1), the Vamos matroid and all of AllMatroids(8, 4), and verify the proofs
	$(BIN)/python examples/first_run.py

build: $(VENV)/.packages  ## compile the Cython modules in place; the other targets do so when a source has changed
	$(COMPILE)
	@touch $(VENV)/.compiled

test: $(VENV)/.compiled  ## the tests, with the examples in the docstrings, the README and the manual
	$(BIN)/python -m pytest $(TESTS)

lint: $(VENV)/.packages
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(abspath $(BIN)):$$PATH" cython-lint $(CYTHON)
	$(BIN)/mypy

doc: $(VENV)/.compiled  ## the manual, in build/html
	$(BIN)/sphinx-build -q -W --keep-going -E doc build/html

prompt: $(VENV)/.compiled  ## a Sage prompt with the package loaded
	$(BIN)/sage-gammoid prompt

notebook: $(VENV)/.compiled $(VENV)/.jupyter  ## Jupyter, with a Sage kernel that has the package loaded
	$(BIN)/sage-gammoid notebook -- $(JUPYTER_ARGS)

benchmark: $(VENV)/.compiled  ## the ratios in doc/performance.rst
	$(BIN)/python -m benchmarks common verifying hard frontier large families wide paving symmetric petersen hyperplanes layered
	$(BIN)/python -m benchmarks racing refutations methods comparing look_ups reading first_call storage startup deadlines

benchmark-fresh: $(VENV)/.compiled  ## new sparse paving, symmetric and layered cases, from SEED=...
	$(BIN)/python -m benchmarks paving symmetric layered --seed $(or $(SEED),1)

benchmark-digraphs: $(VENV)/.compiled  ## the figures in doc/representations.rst
	$(BIN)/python -m benchmarks digraphs arcs

benchmark-census: $(VENV)/.compiled  ## the figures in doc/census.rst
	$(BIN)/python -m benchmarks baseline scaling growing rank_4 rank_5 vertices

sweep: $(VENV)/.compiled  ## random matroids past the database, along routes that must agree
	$(BIN)/python -m tests.sweep 0 3000

catalog: $(VENV)/.compiled  ## compute the lists of sage_gammoid/catalog again, and compare them with those that it has
	mkdir -p build
	$(BIN)/python -c "from sage_gammoid.catalog._building import rebuild; rebuild('build/progress.txt')"

check-catalog: $(VENV)/.compiled  ## three checks that the grown lists of the catalog are complete
	$(BIN)/python -m benchmarks completeness

dist: $(VENV_PREFIX)-dist/.tools  ## the sdist, and a manylinux wheel for $(PYTHON), in dist/
	rm -rf dist build/dist
	$(<D)/bin/python -m build --outdir build/dist
	PATH="$(abspath $(<D))/bin:$$PATH" auditwheel repair --strip --wheel-dir dist build/dist/*.whl
	cp build/dist/*.tar.gz dist

test-install: $(VENV_PREFIX)-dist/.tools  ## install from a clone, an sdist and a git URL, into each of PYTHONS="..."
	bash tests/install.sh $(<D)/bin/python $(or $(PYTHONS),$(PYTHON))

test-wheel: dist  ## the tests on the wheel, installed and run with no compiler on the PATH
	bash tests/wheel.sh $(PYTHON) $(VENV_PREFIX)-wheel $(TESTS)

test-lowest:  ## the tests on the lowest versions that pyproject.toml allows
	bash tests/lowest.sh $(VENV_PREFIX)-lowest $(TESTS)

test-upstream-sage:  ## the tests on upstream SageMath, from the wheel sagelite
	bash tests/upstream_sage.sh $(VENV_PREFIX)-upstream $(TESTS)

test-system-sage:  ## the tests on Debian's SageMath
	bash tests/system_sage.sh $(VENV_PREFIX)-system $(TESTS)

clean:
	rm -rf $(VENV) $(addprefix $(VENV_PREFIX)-,dist wheel lowest upstream system) build dist *.egg-info
	find sage_gammoid -name '*.so' -delete

$(VENV)/.packages: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ $(VENV)/.compiled

# The first installation has just compiled the modules, so this looks at the dates again.
$(VENV)/.compiled: $(CYTHON) $(HEADERS) setup.py | $(VENV)/.packages
	@if [ ! -e $@ ] || [ -n "$$(find $^ -newer $@)" ]; then $(COMPILE) && touch $@; fi

$(VENV)/.jupyter: | $(VENV)/.packages
	$(BIN)/python -m pip install --quiet jupyterlab
	touch $@

$(VENV_PREFIX)-dist/.tools:
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --quiet build "auditwheel>=6.4" patchelf
	touch $@
