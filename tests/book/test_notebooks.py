"""Every notebook reproduces its stored outputs, and the numbers in its prose."""

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from pytest_notebook.nb_regression import NBRegressionError, NBRegressionFixture

from _tools.notebooks import notebook_paths, read, with_probes
from _tools.refresh import refresh

IGNORED = (
    "/metadata",
    "/cells/*/metadata",
    "/cells/*/execution_count",
    "/cells/*/outputs/*/execution_count",
    "/cells/*/outputs/*/metadata",
    "/cells/*/outputs/*/data/image/png",
)


def check(notebook, empty_folder):
    path = empty_folder / "probed.ipynb"
    nbformat.write(with_probes(notebook), path)
    NBRegressionFixture(diff_ignore=IGNORED, exec_timeout=600, diff_use_color=False).check(path)


@pytest.mark.parametrize("path", notebook_paths(), ids=lambda path: path.stem)
def test_stored_outputs(path, tmp_path):
    check(read(path), tmp_path)


@pytest.mark.parametrize("changed", ["shown", "quoted"])
def test_a_changed_number_fails(changed, tmp_path):
    path = tmp_path / "sample.ipynb"
    code = new_code_cell("shown = 1.25\nquoted = 1.25\nprint(shown)")
    nbformat.write(new_notebook(cells=[code, new_markdown_cell("It is {eval}`quoted`.")]), path)
    refresh(path)
    notebook = read(path)
    check(notebook, tmp_path)
    notebook.cells[0].source = code.source.replace(f"{changed} = 1.25", f"{changed} = 1.26")
    with pytest.raises(NBRegressionError, match="1.26"):
        check(notebook, tmp_path)
