"""Build the site from the stored outputs, without executing anything: ``make draft``."""

import shutil
import subprocess
import sys
from pathlib import Path

import nbformat

from .notebooks import BOOK, notebook_paths, read, with_values


def build_draft(folder: Path) -> Path:
    """Build a copy of the book in `folder`, and return the folder of its pages."""
    shutil.copytree(BOOK, folder / "book")
    shutil.copy(BOOK.parent / "_toc.yml", folder)
    config = (BOOK.parent / "_config.yml").read_text(encoding="utf-8")
    config = config.replace("execute_notebooks: inline", 'execute_notebooks: "off"')
    (folder / "_config.yml").write_text(config, encoding="utf-8")
    for path in notebook_paths():
        nbformat.write(with_values(read(path)), folder / path.relative_to(BOOK.parent))
    jupyter_book = Path(sys.executable).with_name("jupyter-book")
    subprocess.run([jupyter_book, "build", folder, "-W", "-n", "--keep-going"], check=True)
    return folder / "_build" / "html"


if __name__ == "__main__":
    target = BOOK.parent / "_build" / "draft"
    shutil.rmtree(target, ignore_errors=True)
    print(f"Open {(build_draft(target) / 'index.html').as_uri()}")
