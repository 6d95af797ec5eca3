"""Execute notebooks and rewrite their stored outputs: ``make refresh``."""

import base64
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from .notebooks import BOOK, absorb_probes, notebook_paths, read, with_probes

README_FIGURE = BOOK / "_static" / "headline.png"
_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "file_extension": ".py", "pygments_lexer": "ipython3"},
}


def refresh(path: Path) -> None:
    """Run one notebook, and store it with nothing that depends on the machine or the hour."""
    notebook = with_probes(read(path))
    NotebookClient(
        notebook,
        kernel_name="python3",
        timeout=600,
        record_timing=False,
        coalesce_streams=True,
        resources={"metadata": {"path": str(path.parent)}},
    ).execute()
    absorb_probes(notebook)
    notebook.metadata = nbformat.from_dict(_METADATA)
    code_cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for count, cell in enumerate(code_cells, start=1):
        for part in [cell, *cell.outputs]:
            if "execution_count" in part:
                part.execution_count = count
        # What the book folds away, JupyterLab folds away too.
        cell.metadata.pop("jupyter", None)
        if {"hide-input", "hide-cell", "remove-input"} & set(cell.metadata.get("tags", [])):
            cell.metadata["jupyter"] = {"source_hidden": True}
    nbformat.write(notebook, path)
    if path.resolve() == BOOK / "index.ipynb":
        README_FIGURE.write_bytes(first_figure(notebook))


def first_figure(notebook: nbformat.NotebookNode) -> bytes:
    """Return the first stored PNG of a notebook."""
    results = (out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", []))
    return base64.b64decode(next(data["image/png"] for data in results if "image/png" in data))


if __name__ == "__main__":
    for notebook_path in [Path(name) for name in sys.argv[1:]] or notebook_paths():
        print(f"Refreshing {notebook_path.name}", flush=True)
        refresh(notebook_path)
