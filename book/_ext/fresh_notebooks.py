"""Give Sphinx each notebook freshly executed, with its numbers and citations filled in.

MyST-NB would execute them one after another. Here they run side by side, while Sphinx reads
those that have finished. With OUSHEET_DRAFT set, the stored outputs are used instead.
"""

import atexit
import gc
import os
from multiprocessing.pool import AsyncResult
from pathlib import Path

import nbformat
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.errors import SphinxError

from _tools.citations import with_roles
from _tools.execution import start
from _tools.notebooks import is_folded, with_values

_runs: dict[str, AsyncResult[NotebookNode]] = {}


class NotebookError(SphinxError):
    """A cell raised an exception, as a failed check does."""

    category = "A notebook failed"


def start_notebooks(app: Sphinx, env: BuildEnvironment, pages: list[str]) -> None:
    """Start executing, and put the pages in the order in which they will be ready."""
    if not os.environ.get("OUSHEET_DRAFT"):
        by_path = {Path(env.doc2path(page)): page for page in pages}
        notebooks = [path for path in by_path if path.suffix == ".ipynb"]
        _runs.update({by_path[path]: run for path, run in start(notebooks).items()})
        pages[:] = [*(page for page in pages if page not in _runs), *_runs]


def fill_in(app: Sphinx, page: str, source: list[str]) -> None:
    """Replace the text of a page before it is parsed."""
    if Path(app.env.doc2path(page)).suffix != ".ipynb":
        source[0] = with_roles(source[0])
        return
    try:
        notebook = _runs.pop(page).get() if page in _runs else nbformat.reads(source[0], 4)
    except CellExecutionError as error:
        raise NotebookError(f"{page}\n{error}") from None
    notebook = with_values(notebook)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = with_roles(cell.source)
        elif is_folded(cell) and not cell.outputs and cell.source.startswith("# "):
            # With no figure or table below it, the fold must say what it holds.
            purpose = cell.source.splitlines()[0].removeprefix("# ")
            cell.metadata["mystnb"] = {"code_prompt_show": f"Show the code: {purpose}"}
    source[0] = nbformat.writes(notebook)


def setup(app: Sphinx) -> dict[str, bool]:
    """Register the execution."""
    gc.set_threshold(50_000)  # Sphinx keeps its trees, so a frequent search for garbage is in vain.
    atexit.register(gc.freeze)  # So is the last search, which would take seconds.
    app.connect("env-before-read-docs", start_notebooks)
    app.connect("source-read", fill_in)
    return {"parallel_read_safe": False}
