"""What `make student` gives: every exercise, and nothing of a solution, a guide or an answer."""

import base64
import os
import re
import shutil
import subprocess
import sys
import zipfile
from functools import cache
from urllib.parse import urlsplit

import pytest
from bs4 import BeautifulSoup
from nbclient import NotebookClient

from _tools import student
from _tools.archive import ARCHIVE, FOLDER, PROJECT_STARTERS, write_archive
from _tools.files import copy_sources
from _tools.notebooks import (
    BOOK,
    SOLUTION_END,
    SOLUTION_START,
    exercise_numbers,
    notebook_paths,
    read,
    with_values,
)
from _tools.slides.source import deck_paths, read_deck
from _tools.starters import NO_STARTER, exercises, starter
from _tools.student import student_text, write_student_source

pytestmark = [pytest.mark.site, pytest.mark.xdist_group("student")]

DANGLING = re.compile(
    r"solutions? (below|above)|(the|its|a) (folded|worked) solution|solved exercises?"
    r"|solution (of|to) (the |this )?exercise|instructor.s guide"
    r"|(instructor|contributing)\.(md|html)",
    re.I,
)


def split(path):
    """Return the cells of a notebook outside its solutions, and those inside."""
    outside, inside, depth = [], [], 0
    for cell in with_values(read(path)).cells:
        depth += cell.source.startswith(SOLUTION_START)
        (inside if depth else outside).append(cell)
        depth -= cell.source.startswith(SOLUTION_END)
    return outside, inside


@cache
def parsed(html):
    return BeautifulSoup(html, "html.parser")


def phrases(text):
    """Return each run of eight words, which survives JSON, HTML and line breaks."""
    words = re.findall(r"[a-z]+", text.replace("\\n", " ").lower())
    return set(zip(*(words[start:] for start in range(8)), strict=False))


@pytest.fixture(scope="module")
def secrets():
    """Return the text that only instructors may have, and the text that everybody may."""
    guide = (BOOK / "teaching/instructor.md").read_text("utf-8")
    # The guide names an exercise by its title and its label, as the search index does.
    public, secret = [], [re.sub(r"<ex-[\w-]+>", "", guide)]
    for path in notebook_paths():
        outside, inside = split(path)
        public += [cell.source for cell in outside]
        secret += [cell.source for cell in inside]
    for folder, texts in [(PROJECT_STARTERS, public), ("projects/answers", secret)]:
        texts += [cell.source for p in (BOOK / folder).glob("*.ipynb") for cell in read(p).cells]
    public += [p.read_text("utf-8") for p in BOOK.glob("[!_]*/*.md") if p.stem != "instructor"]
    slides = (slide for path in deck_paths() for slide in read_deck(path))
    public += [slide.answer for slide in slides]  # The room sees these.
    public += [starter(label) for label in exercises()]
    return "\n".join(secret), "\n".join(public)


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """The pages from which the students' edition is built."""
    return write_student_source(tmp_path_factory.mktemp("source"))


@pytest.fixture(scope="module")
def notebooks(source, tmp_path_factory):
    """The students' notebooks, made as the build makes them."""
    folder = tmp_path_factory.mktemp("student")
    write_archive(folder, source, worksheets=True)
    zipfile.ZipFile(folder / ARCHIVE).extractall(folder)
    return folder / FOLDER


@pytest.fixture(scope="module")
def edition(tmp_path_factory):
    """A real build, started as the Makefile starts it, where the repository has an address."""
    target = tmp_path_factory.mktemp("edition") / "student"
    code = "import sys, pathlib, book._tools.student as s; s.write_student_edition(pathlib.Path(sys.argv[1]))"  # noqa: E501
    address = {"OUSHEET_REPOSITORY": "some-owner/b", "OUSHEET_ADDRESS": "https://some-owner.test"}
    environment = os.environ | address
    subprocess.run(
        [sys.executable, "-c", code, target], cwd=BOOK.parent, env=environment, check=True
    )
    return target


def test_a_sentence_on_the_guide_goes_and_its_neighbours_stay():
    text = "One [a](b.md). Solved, and the [guide](../teaching/instructor.md#x) has\nplans. Two."
    assert student_text(text) == "One [a](b.md). Two."
    assert (
        student_text("# Title\n\n[The guide](instructor.md) helps.\n\nNext")
        == "# Title\n\n\n\nNext"
    )


def test_no_page_needs_the_repository(source):
    pages = {path.stem: path.read_text("utf-8") for path in source.glob("[!_]*/*.md")}
    assert "jupyter lab" in pages["running"] and "make " not in pages["running"]
    assert not {"contributing", "instructor"} & set(pages)
    for text in [*pages.values(), (source.parent / "_toc.yml").read_text("utf-8")]:
        assert not re.search(r"/contributing|(contributing|instructor)\.md", text)


@pytest.mark.parametrize("path", notebook_paths(), ids=lambda path: path.stem)
def test_a_notebook_has_its_chapter_and_a_starter_for_each_solution(path, notebooks):
    """So it runs: test_notebooks runs the chapter, and test_self_checks each starter alone."""
    outside, inside = split(path)
    labels = [cell.source.split()[1] for cell in inside if cell.source.startswith(SOLUTION_START)]
    cells = read(notebooks / path.relative_to(BOOK)).cells
    _, *code = (cell.source for cell in cells if cell.cell_type == "code")
    chapter = [cell.source for cell in outside if cell.cell_type == "code"]
    assert code == chapter + [starter(label) for label in labels]

    text = "\n".join(cell.source for cell in cells)
    numbers = [int(number) for number in re.findall(r"### Exercise (\d+): ", text)]
    assert numbers == [exercise_numbers()[label] for label in labels]
    assert not DANGLING.search(text)


def test_the_notebooks_come_with_the_projects_and_with_no_secret(notebooks, secrets):
    starters = {path.name for path in (BOOK / PROJECT_STARTERS).glob("[!._]*")}
    assert starters and starters == {path.name for path in (notebooks / PROJECT_STARTERS).iterdir()}
    assert [path.name for path in (notebooks / "projects").iterdir()] == ["starters"]
    secret, public = map(phrases, secrets)
    for path in notebooks.rglob("*.ipynb"):
        text = "\n".join(cell.source for cell in read(path).cells if cell.id != "references")
        assert not phrases(text) & (secret - public), path


def test_an_untouched_notebook_runs_in_an_empty_folder(notebooks, tmp_path):
    client = NotebookClient(read(notebooks / "teaching" / "first-lesson.ipynb"), timeout=600)
    last = [cell for cell in client.execute(cwd=tmp_path).cells if cell.cell_type == "code"][-1]
    assert last.source != NO_STARTER and "not answered yet" in last.outputs[0].text


def test_a_private_file_among_the_books_own_is_not_shipped(tmp_path):
    for name in ("book", "ousheet_lib"):
        copy_sources(BOOK.parent / name, tmp_path / name)
    for name in ("_toc.yml", "_config.yml", "pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(BOOK.parent / name, tmp_path)
    for name in ("teaching", "paper", PROJECT_STARTERS, "worksheets", "returned"):
        (tmp_path / "book" / name).mkdir(exist_ok=True)
        shutil.copy(BOOK / "index.ipynb", tmp_path / "book" / name / "private.ipynb")
    shutil.copy(BOOK / "slides/decks/day-1.md", tmp_path / "book/slides/decks/day-private.md")
    code = """\
from pathlib import Path
from book._tools import archive, student
archive.write_archive(Path("."))
student.write_student_source(Path("source"))"""
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=True)
    shipped = zipfile.ZipFile(tmp_path / ARCHIVE).namelist()
    shipped += [str(path) for path in (tmp_path / "source").rglob("*.ipynb")]
    assert len(shipped) > 2 * len(notebook_paths())
    assert [name for name in shipped if "private." in name] == []


@pytest.mark.parametrize("name", ["notebooks/README.md", "returned/marks.csv"])
def test_an_edition_is_replaced_only_if_nobody_worked_in_it(name, tmp_path, monkeypatch):
    site, target = tmp_path / "site", tmp_path / "student"
    site.mkdir()
    with zipfile.ZipFile(site / ARCHIVE, "w") as archive:
        archive.writestr(f"{FOLDER}/README.md", "As built")
    monkeypatch.setattr(os, "environ", dict(os.environ))
    monkeypatch.setattr(student, "write_student_source", lambda folder: folder)
    monkeypatch.setattr(student, "build_draft", lambda folder, source: site)
    student.write_student_edition(target)
    student.write_student_edition(target)
    (target / name).parent.mkdir(exist_ok=True)
    (target / name).write_text("My work")
    with pytest.raises(SystemExit, match=f"such as {name}"):
        student.write_student_edition(target)
    assert (target / name).read_text() == "My work"


def files_in(folder):
    """Yield the name and the bytes of every file, also of those inside archives and wheels."""

    def unpacked(path):
        yield str(path), path.read_bytes()
        if path.name.endswith((".zip", ".whl")):
            with path.open("rb") as file, zipfile.ZipFile(file) as archive:
                for name in archive.namelist():
                    yield from unpacked(zipfile.Path(archive, name))

    for path in folder.rglob("*"):
        if path.is_file():
            yield from unpacked(path)


@pytest.mark.slow
def test_no_file_of_the_edition_holds_a_secret(edition, secrets):
    secret, public = map(phrases, secrets)
    pictures = [
        output.data["image/png"]
        for path in notebook_paths()
        for cell in split(path)[1]
        for output in cell.get("outputs", [])
        if "image/png" in output.get("data", {})
    ]
    assert pictures
    picture_files = set(map(base64.b64decode, pictures))
    hidden, leaks, seen = secret - public, {}, 0
    for name, content in files_in(edition):
        assert not re.search(
            "instructor|contributing|answers|_exercises", name.removeprefix(str(edition))
        )
        assert content not in picture_files, name
        if name.endswith((".html", ".ipynb", ".md", ".js", ".json", ".py", ".txt", "METADATA")):
            text, seen = content.decode(), seen + 1
            assert not any(picture[:2000] in text for picture in pictures), name
            assert "some-owner" not in text, f"{name} leads to the solutions in the repository"
            if name.endswith(".html"):
                text = parsed(text).get_text(" ")
            if "mathjax" not in name and (found := phrases(text) & hidden):
                leaks[name] = " ".join(min(found))
    assert leaks == {} and seen > 5 * len(notebook_paths())


@pytest.mark.slow
def test_the_search_index_knows_no_word_of_the_secrets_alone(edition, secrets):
    secret, public = (set(re.findall(r"[a-z]{6,}", text.lower())) for text in secrets)
    index = (edition / "site" / "searchindex.js").read_text("utf-8")
    library = " ".join(p.read_text("utf-8") for p in (BOOK.parent / "ousheet_lib").rglob("*.py"))
    pages = " ".join(
        p.read_text("utf-8") for p in (edition / "site").glob("book/**/*.html")
    ).lower()
    terms = set(re.findall(r'"([a-z]{6,})": ?[\[\d]', index))
    assert "correl" in terms and "teaching/instructor" not in index
    assert {term for term in terms & (secret - public) if term not in library + pages} == set()


@pytest.mark.slow
def test_the_site_numbers_its_exercises_as_the_book_does_and_promises_no_solution(edition):
    numbers = {}
    for path in (edition / "site").glob("book/**/*.html"):
        page = parsed(path.read_text("utf-8"))
        assert not page.select(".solution")
        assert not DANGLING.search(page.get_text(" ")), path
        for box in page.select(".exercise"):
            numbers[box["id"]] = int(box.select_one(".caption-number").text.split()[1])
    assert numbers == exercise_numbers()


@pytest.mark.slow
def test_the_slides_have_no_speakers_notes(edition):
    decks = list((edition / "site" / "slides").glob("*.html"))
    assert decks and not any('class="notes"' in deck.read_text("utf-8") for deck in decks)


@pytest.mark.slow
def test_every_link_and_button_on_the_site_leads_to_a_file(edition):
    for path in (edition / "site").glob("book/**/*.html"):
        page = parsed(path.read_text("utf-8"))
        buttons = [a["href"] for a in page.select(".article-header-buttons a")]
        assert buttons and not any(button.startswith("http") for button in buttons)
        for address in (urlsplit(a["href"]) for a in page.select("a[href]")):
            assert address.scheme or (path.parent / address.path).exists(), (path, address.path)
