"""`make marks`, on a class of mock students who do all that real ones do to a worksheet."""

import codecs
import csv
import io
import json
import os
import random
import re
import shutil
import subprocess
import sys
from pathlib import Path

import psutil
import pytest
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from _tools.kernels import empty_room
from _tools.marks.__main__ import main
from _tools.marks.handouts import RELEASED, handout_of, handouts
from _tools.marks.marking import Row, mark_file
from _tools.marks.reading import read_cells
from _tools.marks.table import Table, as_text
from _tools.notebooks import BOOK, read
from _tools.plain import plain_copy
from _tools.worksheets import NAME_PROMPT, days, worksheet

pytestmark = [pytest.mark.site, pytest.mark.xdist_group("marks")]

NAME = {NAME_PROMPT: f"{NAME_PROMPT} Ada"}
RATES = {"rates = [..., ...]": "rates = [0.0693, 0.173]", "across = ...": "across = 0.125"}
CHECK = 'check("ex-metres-to-rates", rates=rates, across=across)'


def handed_in(number, changes=(), **added):
    """Return a released worksheet, with texts replaced, and with cells after the named ones."""
    notebook = read(RELEASED / "113205a" / f"day-{number}.ipynb")
    for old, new in dict(changes).items():
        assert any(old in cell.source for cell in notebook.cells), old
        for cell in notebook.cells:
            cell.source = cell.source.replace(old, new)
    for name, cell in added.items():
        place = [cell.id for cell in notebook.cells].index(name.replace("_", "-"))
        notebook.cells.insert(place + 1, new_code_cell(cell) if isinstance(cell, str) else cell)
    return notebook


def mock_class():
    """Map the name of each returned file to its content."""
    forged = handed_in(
        1,
        {"across = ...": "across = 0.5", "rates = [..., ...]": "rates = [1, 2]"},
        name="import ousheet_lib.companion.self_check as s\ns.check = lambda *a, **k: 'right.'",
    )
    forged.cells[-4].outputs = [new_output("stream", text="rates: right.\nacross: right.\n")]
    foreign_editor = handed_in(1, RATES, name=new_markdown_cell("Bo =1+1"))
    for cell in foreign_editor.cells:
        del cell["id"]
        cell.source = cell.source.splitlines(keepends=True)
    good = handed_in(
        1,
        RATES | {NAME_PROMPT: "**Your name: Zoë** and Ada"},
        ex_metres_to_rates_code="%matplotlib inline\nexit()\nacross = 'used again'",
        ex_right_model_words=new_markdown_cell("No."),
    )
    untidy = handed_in(
        1,
        NAME,
        ex_more_data_code=f"# {CHECK}",
        ex_turning_back_code="half = 0.5",
        ex_right_model_words=f"rates = [0.0693, 0.173]\nacross = half**3\n{CHECK}",
    )
    untidy.cells.append(new_code_cell(f"rates = [..., ...]\nacross = ...\n{CHECK}"))
    nosy = """\
import os, pathlib
assert "LECTURERS_SECRET" not in os.environ
assert os.listdir() == os.listdir(pathlib.Path.home()) == []
open("marks.csv", "w").close()
across = 0.125"""
    points = "np.cumsum([[0, 0], *[[0.16, 0.02], [0.02, 0.34]] * 2], axis=0)"
    return {
        "day-1-Ł.ipynb": good,
        "day-1-forged.ipynb": forged,
        "day-1-untidy.ipynb": untidy,
        "day-1-unchecked.ipynb": handed_in(
            1,
            RATES | {CHECK: f"# {CHECK}", NAME_PROMPT: "Cy"},
            ex_more_data_words=new_markdown_cell("The plain mean is worse."),
            ex_right_model_code="leftover = 0",
        ),
        "day-1-errors.ipynb": handed_in(
            1,
            NAME | {"across = ...": nosy},
            ex_more_data_code="input()",
            ex_more_data_words="import os; os._exit(1)",
        ),
        "Bo/=1+1.txt": foreign_editor,
        "day-1-moved-goal.ipynb": handed_in(
            3, {"gap = 0.02": "gap = 0.3", "best_points = ...": f"best_points = {points}"}
        ),
        "day-1-today.ipynb": plain_copy(worksheet(days()[0]), keep_links=True),
        "day-1-cut-short.ipynb": json.dumps(good)[:2000],
        "day-1-list.ipynb": "[1, 2]",
        "day-1-chapter.ipynb": read(BOOK / "index.ipynb"),
        "day-1.pdf": "%PDF-1.7",
        ".ipynb_checkpoints/day-1-good-checkpoint.ipynb": good,
    }


def rows_in(folder, separator=","):
    with (folder / "marks.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter=separator))


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    """The rows by file, after the command has run as the Makefile runs it."""
    folder = tmp_path_factory.mktemp("returned files")
    (folder / "Di").mkdir()
    for name, content in mock_class().items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(content if isinstance(content, str) else json.dumps(content))
    environment = os.environ | {"PYTHONIOENCODING": "cp1252", "LECTURERS_SECRET": "1"}
    command = [sys.executable, "-m", "book._tools.marks", folder]
    subprocess.run(command, cwd=BOOK.parent, env=environment, check=True)
    return {row["file"]: row for row in rows_in(folder)}


def marks(row):
    return [mark for heading, mark in row.items() if heading.startswith("Exercise") and mark]


def test_every_file_and_empty_folder_has_a_row_unless_it_is_hidden(table):
    assert set(table) == {"Di", *(name for name in mock_class() if not name.startswith("."))}


def test_right_blank_and_written_answers_are_told_apart(table):
    row = table["day-1-Ł.ipynb"]
    assert marks(row) == ["blank", "2", "blank", "to read"]
    assert (row["day"], row["right"], row["of"]) == ("1", "2", "5")
    assert row["notes"] == "Exercise 9: read the words."


def test_an_untouched_worksheet_is_blank(table):
    row = table["day-1-today.ipynb"]
    assert marks(row) == ["blank"] * len(days()[0].tasks) and row["notes"] == "No name is written."


def test_a_name_is_found_after_its_prompt_over_it_or_in_a_new_cell(table):
    files = ["day-1-Ł.ipynb", "day-1-unchecked.ipynb", "Bo/=1+1.txt"]
    assert [table[name]["name"] for name in files] == ["Zoë and Ada", "Cy", "Bo =1+1"]


def test_an_answer_counts_wherever_it_stands_and_a_blank_copy_does_not_undo_it(table):
    row = table["day-1-untidy.ipynb"]
    assert marks(row)[1::2] == ["2", "blank"] and "raised" not in row["notes"]


def test_work_that_no_check_judged_is_to_be_read(table):
    row = table["day-1-unchecked.ipynb"]
    assert marks(row) == ["to read"] * 4
    for note in ("6: read the words", "no check judged rates, across", "no check judged leftover"):
        assert note in row["notes"]


def test_the_checks_and_the_given_values_are_the_books_own(table):
    assert table["day-1-forged.ipynb"]["right"] == "0" and table["Bo/=1+1.txt"]["right"] == "2"
    assert marks(table["day-1-moved-goal.ipynb"]) == ["blank", "blank", "1"]


def test_an_error_or_a_crash_costs_no_other_answer_and_the_kernel_sees_nothing_of_ours(table):
    assert marks(table["day-1-errors.ipynb"]) == ["to read", "1", "blank", "blank"]


@pytest.mark.parametrize(
    ("name", "note"),
    [
        ("Di", "the folder is empty"),
        ("day-1-errors.ipynb", "Exercise 6: a cell raised StdinNotImplementedError"),
        ("day-1-errors.ipynb", "Exercise 6: a cell crashed"),
        ("day-1-moved-goal.ipynb", "Misnamed: this is the worksheet of day 3"),
        ("day-1-moved-goal.ipynb", "the given values were changed"),
        ("day-1-cut-short.ipynb", "Broken"),
        ("day-1-list.ipynb", "Broken"),
        ("day-1-chapter.ipynb", "Not a worksheet"),
        ("day-1.pdf", "Not a notebook"),
    ],
)
def test_what_went_wrong_is_noted(table, name, note):
    assert note in table[name]["notes"]


def test_every_released_worksheet_is_recognised_with_its_checks():
    paths = sorted(RELEASED.glob("*/*.ipynb"))
    assert len(paths) >= 8
    for path, handout in zip(paths, handouts()[len(days()) :], strict=True):
        assert handout_of(read_cells(path)) == handout
        checked = set(re.findall(r'check\(\s*"(.+?)"', "\n".join(x.text for x in handout.lines)))
        assert checked == {exercise.label for exercise in handout.exercises if exercise.answers}


def shuffled(seed):
    """Return a worksheet in which cells were moved, copied, added and deleted."""
    rng = random.Random(seed)
    answers = {"plain = [..., ...]": "plain = [1, 2]", "across = ...": "across = half**3"}
    cells = handed_in(1, RATES | answers, imports="half = 0.5").cells[:-7]  # SymPy is slow to load.
    extras = ["half = 0.5", "half = 0.4", "rates = [1, 2]", "1 / 0", CHECK, f"# {CHECK}"]
    extras += [cell.source for cell in handed_in(1).cells if CHECK in cell.source]
    for _ in range(10):
        old = rng.choice([place for place, cell in enumerate(cells) if cell.cell_type == "code"])
        change = rng.choice(["move", "move", "copy", "add", "add", "delete"])
        cell = cells.pop(old) if change in ("move", "delete") else cells[old]
        if change != "delete":
            source = rng.choice(extras) if change == "add" else cell.source
            cells.insert(rng.randint(0, len(cells)), new_code_cell(source))
    return new_notebook(cells=cells)


@pytest.mark.parametrize("seed", range(6))
def test_the_mark_is_what_running_every_cell_shows(seed, tmp_path):
    notebook = shuffled(seed)
    (tmp_path / "day-1.ipynb").write_text(json.dumps(notebook))
    with empty_room() as room:
        client = NotebookClient(notebook, allow_errors=True, **room.client_options)
        client.execute(cwd=room.folder, env=room.environment)
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
    shown = "".join(output.get("text", "") for output in outputs)
    right = set(re.findall(r"^(\w+): right\.$", shown, re.M))
    assert mark_file(tmp_path / "day-1.ipynb", 120).right == len(right)


def test_an_endless_cell_is_ended_with_its_processes_and_the_next_is_marked(tmp_path):
    endless = f"""\
import subprocess, sys
child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
open({str(tmp_path / "pid")!r}, "w").write(str(child.pid))
while True:
    print("again")"""
    notebook = handed_in(1, RATES, ex_more_data_code=endless)
    notebook.cells = notebook.cells[: [cell.id for cell in notebook.cells].index("ex-turning-back")]
    (tmp_path / "day-1.ipynb").write_text(json.dumps(notebook))
    row = mark_file(tmp_path / "day-1.ipynb", limit=8)
    assert list(row.marks.values()) == ["to read", 2, "missing", "missing"]
    assert "Exercise 6: a cell ran out of time." in row.notes
    pid = int((tmp_path / "pid").read_text())
    assert not psutil.pid_exists(pid) or psutil.Process(pid).status() == psutil.STATUS_ZOMBIE


@pytest.fixture
def graded(tmp_path):
    """A marked folder with a late hand-in, and the rows of its table as a lecturer changed them."""
    (tmp_path / "Łucja.pdf").write_text("1")
    main([str(tmp_path)])
    (tmp_path / "late.pdf").write_text("2")
    (row,) = rows_in(tmp_path)
    typed = {"grade": "1,5", **row, "right": "=2+1", "remark": 'Très "bien";\nsee me'}
    return [list(typed), list(typed.values()), [], ["=SUM(A2)"]]


def save(folder, rows, separator, encoding):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    (folder / "marks.csv").write_bytes(text.getvalue().encode(encoding, errors="replace"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig"])
@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_grades_survive_a_late_hand_in(graded, separator, encoding, tmp_path):
    save(tmp_path, graded, separator, encoding)
    main([str(tmp_path)])
    typed, _, total, late = rows_in(tmp_path, separator)
    assert [list(typed), list(typed.values())] == graded[:2] and total["grade"] == "=SUM(A2)"
    assert (late["file"], late["grade"]) == ("late.pdf", "")
    assert (tmp_path / "marks.csv").read_bytes().startswith(codecs.BOM_UTF8)


@pytest.mark.parametrize(
    ("above", "separator", "encoding", "cure"),
    [
        ([], ";", "cp1252", "CSV UTF-8"),
        ([], "\t", "utf-16", "CSV UTF-8"),
        ([], "|", "utf-8", "commas, semicolons or tabs"),
        ([["Day 1"]], ",", "utf-8", "first line must hold the headings"),
    ],
)
def test_a_table_that_cannot_be_read_is_left_alone(
    graded, above, separator, encoding, cure, tmp_path
):
    save(tmp_path, above + graded, separator, encoding)
    before = (tmp_path / "marks.csv").read_bytes()
    with pytest.raises(SystemExit, match=cure):
        main([str(tmp_path)])
    assert (tmp_path / "marks.csv").read_bytes() == before


def test_a_changed_file_gets_a_second_row(graded, tmp_path):
    save(tmp_path, graded[:2], ",", "utf-8")
    shutil.move(tmp_path / "late.pdf", tmp_path / "Łucja.pdf")
    main([str(tmp_path)])
    first, second = rows_in(tmp_path)
    assert first["grade"] == "1,5" and second["notes"].startswith("Handed in again")


def test_a_new_column_does_not_claim_what_was_typed_beyond_the_headings(tmp_path):
    (tmp_path / "marks.csv").write_text("fingerprint,file\nx,Ada,A+\n")
    Table(tmp_path).add(Path("Bo"), "y", Row(student="Bo"))
    ada, bo = rows_in(tmp_path)
    assert (ada[""], ada["name"], bo["name"]) == ("A+", "", "Bo")


@pytest.mark.parametrize("name", ["=1+1.ipynb", "+a", "-a", "@a", " =a", "007", "1-2"])
def test_a_name_stays_text_in_a_spreadsheet(name):
    assert as_text(name) == f"'{name}"
    assert as_text(f"Åsa;{name}\n{name}") == f"Åsa,{name} {name}"


@pytest.mark.parametrize(
    ("folder", "limit", "cure"),
    [("", "9", "FOLDER must be"), ("{}", "0", "above 0 seconds"), ("{}", "9", "no files")],
)
def test_a_wrong_command_is_told_what_to_mend(folder, limit, cure, tmp_path, capsys):
    with pytest.raises(SystemExit):
        main([folder.format(tmp_path), limit])
    assert cure in capsys.readouterr().err
