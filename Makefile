# Every target creates .venv from the pinned lock if it is missing or out of date.
PYTHON ?= python3
VENV := .venv
READY := $(VENV)/.ready
export PATH := $(CURDIR)/$(VENV)/bin:$(PATH)
# Modules are compiled when first imported, which halves the installation, so Python must keep them.
unexport PYTHONDONTWRITEBYTECODE
RUN := $(VENV)/bin/python
TOOLS := $(RUN) -m book._tools
PYTEST := $(RUN) -m pytest -n 2 --dist loadgroup

.PHONY: book test test-site test-slow lint lab refresh draft slides student marks keys still pdf bench lock clean

book: $(READY)  ## Execute every notebook and build the site
	$(RUN) -c "import shutil; shutil.rmtree('_build/html', ignore_errors=True)"
	$(VENV)/bin/jupyter-book build . --all -W -n --keep-going
	@echo "Open file://$(CURDIR)/_build/html/index.html"

test: $(READY)  ## Test the library and the proofs, and run every notebook
	$(PYTEST) -m "not site and not slow"

test-site: $(READY)  ## Test the build, the pages in a browser, and the coursework
	$(PYTEST) -m "site and not slow"

test-slow: $(READY)  ## Run the long checks, and follow the archive's README in a fresh environment
	$(PYTEST) -m slow

lint: $(READY)  ## Run ruff and mypy
	$(RUN) -m ruff check .
	$(RUN) -m ruff format --check .
	$(RUN) -m mypy

lab: $(READY)  ## Open the notebooks in JupyterLab
	$(RUN) -m jupyterlab --notebook-dir book book/index.ipynb $(OPTIONS)

refresh: $(READY)  ## Rewrite the stored outputs, of all notebooks or of NOTEBOOKS="..."
	$(TOOLS).refresh $(NOTEBOOKS)

draft: $(READY)  ## Build the site quickly, from the stored outputs
	$(TOOLS).draft

slides: $(READY) | _build/html/index.html  ## Rewrite the decks of the site, from the stored outputs
	$(TOOLS).slides

student: $(READY)  ## Write the students' site, notebooks and worksheets, without solutions
	$(TOOLS).student

marks: $(READY)  ## Run the returned worksheets in FOLDER=..., and add them to marks.csv there
	$(TOOLS).marks "$$FOLDER" $(LIMIT)

keys: $(READY)  ## Rewrite the keys of the self-checks, from the solutions
	$(TOOLS).answer_keys

still: $(READY)  ## Retake the PDF's picture of the explorer, from _build/html or SITE=...
	$(TOOLS).explorer_still $(SITE)

pdf: $(READY)  ## Execute every notebook and build the book as a PDF
	$(TOOLS).tex
	$(VENV)/bin/jupyter-book build . --all -W -n --keep-going --builder pdflatex
	@echo "Open $(CURDIR)/_build/latex/ousheet.pdf"

bench: $(READY)  ## Time the library beside its peers: all parts, or PARTS="..."
	$(RUN) -m pip install --quiet --no-build-isolation --constraint requirements.txt --editable ".[bench]"
	TQDM_DISABLE=1 PYTHONPATH=tests $(RUN) -m benchmarks $(PARTS)

lock: $(READY)  ## Pin the dependencies of pyproject.toml in requirements.txt
	$(RUN) -m pip install --quiet uv
	$(RUN) -m uv pip compile --quiet --universal --no-header --no-annotate --python-version 3.11 \
		--extra book --extra test pyproject.toml -o requirements.txt

clean:  ## Remove what was built, but for the students' folder, in which someone may have worked
	rm -rf $(addprefix _build/,.doctrees draft html jupyter_execute latex)

_build/html/index.html:
	$(MAKE) book

# The pip that comes with Python 3.11 takes twice as long as a recent one.
$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c "import sys; sys.exit(0 if (3, 11) <= sys.version_info < (3, 15) else \
		'The book needs Python 3.11 to 3.14. Name one, as in: make book PYTHON=python3.12')"
	$(PYTHON) -m venv --upgrade-deps $(VENV)
	$(RUN) -m pip install --quiet --no-deps --no-compile -r requirements.txt
	$(RUN) -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@
