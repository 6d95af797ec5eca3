"""Make each page's download button give a notebook that stands alone."""

import sys
from pathlib import Path

import nbformat
from sphinx.application import Sphinx

sys.path.append(str(Path(__file__).resolve().parents[1]))

from _tools.notebooks import read  # noqa: E402
from _tools.plain import plain_copy  # noqa: E402


def replace_downloads(app: Sphinx, error: Exception | None) -> None:
    """Overwrite the sources that Sphinx copied, which hold directives that Jupyter shows raw."""
    if error is None and app.builder.format == "html":
        sources = Path(app.outdir) / "_sources"
        for download in sources.rglob("*.ipynb"):
            original = Path(app.srcdir) / download.relative_to(sources)
            nbformat.write(plain_copy(read(original)), download)


def setup(app: Sphinx) -> dict[str, bool]:
    """Register the replacement."""
    app.connect("build-finished", replace_downloads)
    return {"parallel_read_safe": True}
