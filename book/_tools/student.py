"""Write copies of the notebooks without the solutions: ``make student``."""

import shutil
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from .notebooks import BOOK, notebook_paths, read
from .plain import plain_copy, without_solutions


def student_copy(path: Path) -> NotebookNode:
    """Return a plain copy of a notebook with no solution and no output of one."""
    notebook = read(path)
    notebook.cells = list(without_solutions(notebook))
    return plain_copy(notebook, keep_links=True)


def write_student_copies(folder: Path) -> None:
    """Write a copy of every notebook, in the same subfolders as in the book."""
    for path in notebook_paths():
        target = folder / path.relative_to(BOOK)
        target.parent.mkdir(parents=True, exist_ok=True)
        nbformat.write(student_copy(path), target)


if __name__ == "__main__":
    destination = BOOK.parent / "_build" / "student"
    shutil.rmtree(destination, ignore_errors=True)
    write_student_copies(destination)
    print(f"The students' notebooks are in {destination}")
