"""In a real kernel."""

import ast
from xml.etree import ElementTree

import nbformat
from nbclient import NotebookClient
from shortcuts import ROOT


def outputs_of(notebook, folder, **options):
    """By code cell. The kernel starts outside the checkout, so it has the installed package."""
    resources = {"metadata": {"path": str(folder)}}
    NotebookClient(notebook, timeout=120, resources=resources, **options).execute()
    return [cell.outputs for cell in notebook.cells if cell.cell_type == "code"]


def test_the_tutorial_runs_and_shows_its_pictures(tmp_path):
    notebook = nbformat.read(ROOT / "docs" / "tutorial.ipynb", 4)
    outputs = [each for cell in outputs_of(notebook, tmp_path) for each in cell]
    shown = [each.data for each in outputs if each.output_type == "execute_result"]
    assert len([ElementTree.fromstring(each["image/svg+xml"]) for each in shown]) == 6
    assert shown[0]["text/plain"].startswith("2   4   3 > 1")
    assert shown[4]["text/plain"] == "take = [1, 0, 1, 1]\nobjective: 20 (optimal)"
    assert [each for each in outputs if each.get("name") == "stderr"] == []


def test_the_lesson_runs_and_shows_what_it_says(tmp_path):
    notebook = nbformat.read(ROOT / "docs" / "teaching.ipynb", 4)
    claims = """
        total = {name: sum(r["nodes"] for r in rows if r["algorithm"] == name) for name in {r["algorithm"] for r in rows}}
        sorted(total, key=total.get, reverse=True)
    """
    notebook.cells.append(nbformat.v4.new_code_cell(claims))
    outputs = [each for cell in outputs_of(notebook, tmp_path) for each in cell]
    assert sum("image/png" in each.get("data", {}) for each in outputs) == 3
    assert [each for each in outputs if each.get("name") == "stderr"] == []
    texts = [each.data["text/plain"] for each in outputs if each.output_type == "execute_result"]
    unsound, weak, exact, ranking = texts[-4:]
    assert unsound.startswith("unsound") and "but not GAC" in weak and "sound and GAC" in exact
    order = ["fc+mrv+checked", "fc+mrv+height", "fc+mrv+walk", "gac+mrv+walk", "engine+walk"]
    assert ast.literal_eval(ranking) == order


def test_commands_and_mistakes_in_a_cell(tmp_path):
    cells = [
        "%load_ext puzzle_dsl",
        "%%puz count --backend sat\nuse latin\nsize 3",
        "%%puz\nuse latin\nsize 3\nr1c1 = 2",
        "low = 3",
        "%%puz count -D some={1,3,5} -D n=$low\nparam some = 0\nparam n = 0\nvar x in some\nx >= n",
        "%%puz sovle\nuse latin",
    ]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    _, [count], [error], _, [of_params], [usage] = outputs_of(notebook, tmp_path, allow_errors=True)
    assert count.data["text/plain"] == "12 solutions"
    assert of_params.data["text/plain"] == "2 solutions"
    assert ":4:6: error: a single '='" in error.text
    assert "invalid choice: 'sovle'" in usage.text
