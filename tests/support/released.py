"""What a release answers, recorded so that every later one can be held to it.

With the release installed, in its checkout, this writes its record:

    python -P tests/support/released.py record tests/released/COMMIT.json

A record holds its own inputs. Of each answer it keeps what is promised: the exit status, the
fields and their types, and the values that cannot change while the answer stays right.
To see that a move of code changes nothing at all, wording and node counts included, compare what
`released.py exact RECORD` prints before and after it.
"""

import contextlib
import dataclasses
import hashlib
import inspect
import io
import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import puzzle_dsl
from puzzle_dsl.cli.arguments import make_parser
from puzzle_dsl.cli.main import main
from puzzle_dsl.dsl.modules import declared_names
from puzzle_dsl.dsl.rule_sets import library_names, library_text
from puzzle_dsl.dsl.syntax.parser import parse

BLOCK = re.compile(r"(?ms)^```(\w+) ?(\S*)\n(.*?)^```")
QUESTIONS = (
    "solve --limit 300",
    "count --limit 2 --backend sat",
    "candidates",
    "diagnose",
    "explain --steps 40",
    "propagate",
    "convert --to puz",
    "convert --to svg",
    "convert --to dimacs",
    "convert --to minizinc",
    "hint",
)
LINK_FORMATS = ("line", "puzzlink", "fpuzzles", "sudokupad", "sudokumaker", "penpa", "json")
SETTLED = ("status", "count", "complete", "unique", "index", "format", "line", "column")
SETTLED += ("objective", "optimal")
EXPERIMENT = "experiment --orders 2 --boards 2 --fractions 0.5 --algorithms native,gac+mrv --jobs 1 --csv rows.csv"
TIMES = re.compile(r'(seconds"?: |, )[0-9.e-]+( ms)?(?=[,}\n]|$)(?<![0-9], [0-9])|\b\d+\.\d+\b')


def digest(value):
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:12]


def fields_of(value, path=""):
    """Each field's path and type. Null says nothing of a type."""
    if isinstance(value, dict):
        return {each for key, item in value.items() for each in fields_of(item, f"{path}.{key}")}
    if isinstance(value, list):
        return {f"{path}:list"}.union(*[fields_of(item, f"{path}[]") for item in value])
    return {path if value is None else f"{path}:{type(value).__name__}"}


def run_inside(arguments):
    out, error = io.TextIOWrapper(io.BytesIO(), "utf-8"), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(error):
        status = main(arguments)
    return status, out.buffer.getvalue().decode(), error.getvalue()


def promised_in(question, status, answer):
    kept = {key: answer[key] for key in SETTLED if key in answer}
    if question.startswith("solve") and answer.get("complete"):
        kept["solutions"] = digest(sorted(map(digest, answer["solutions"])))
    if question in ("candidates", "propagate") and "candidates" in answer:
        kept["values"] = digest([answer["candidates"], answer["variables"]])
    if question == "diagnose" and answer.get("unique"):
        kept["redundant"] = digest([clue["cells"] for clue in answer["redundant"]])
    return {"exit": status, **kept}


def ask_all(name, text, questions=QUESTIONS):
    """By question: the exit status, the JSON, and standard error. It writes in the working folder."""
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text, encoding="utf-8")
    answers = {}
    for question in questions:
        status, out, error = run_inside([*question.split(), name, "--json"])
        answers[question] = status, json.loads(out), error
    return answers


def links_to(text):
    """By format: what the puzzle is exported as."""
    links = {}
    for name in LINK_FORMATS:
        with contextlib.suppress(puzzle_dsl.PuzzleError):
            links[name] = puzzle_dsl.loads(text).convert(name).strip()
    return links


def count_of(link):
    """Up to 2; or None if the link is refused."""
    try:
        return puzzle_dsl.loads(link).count(2).count
    except puzzle_dsl.PuzzleError:
        return None


def names_offered(text):
    """What a library file uses and declares: how each name is called, or else its plain value."""
    found = []
    for statement in parse(text, None):
        parts = statement.children
        if statement.kind == "use":
            found.append(
                "use " + "".join(each.text for each in parts[0].children).replace("-", "_")
            )
        for name in [word.text for word in declared_names(statement)]:
            if statement.kind in ("rule", "function"):
                stars = ["*" * (each.kind == "rest") + "_" for each in parts[1].children]
                found.append(f"{name}({', '.join(stars)})")
            elif statement.kind == "let" and not parts[1].children:
                found.append(f"{name} = {parts[1].text}")
            else:
                found.append(f"param {name}" if statement.kind == "param" else name)
    return found


def library():
    return {name: names_offered(library_text(name)) for name in library_names()}


def shell(command, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = {**os.environ, "PATH": path, "PYTHONIOENCODING": "utf-8"}
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
    return subprocess.run(command, shell=True, cwd=folder, env=environment, **options)


def follow_page(blocks, puzzles, folder):
    """Each command line and Python example of a page, with how it ends and what it prints."""
    for name, text in puzzles.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    for language, name, text in blocks:
        if name:
            (folder / name).write_text(text, encoding="utf-8")
        elif language == "python":
            done = subprocess.run([sys.executable, "-c", text], cwd=folder, capture_output=True)
            yield f"python {digest(text)}", done.returncode, ""
        else:
            for command in text:
                done = shell(command, folder)
                yield command, done.returncode, done.stdout


def flags():
    (commands,) = [action for action in make_parser()._actions if action.dest == "command"]
    return sorted(
        f"{name} {flag} {choice}".strip()
        for name, parser in commands.choices.items()
        for action in parser._actions
        for flag in action.option_strings or [action.dest]
        for choice in ["", *choices_of(action)]
    )


def choices_of(action):
    """An option that a plugin can add to has its own choices only in its placeholder."""
    is_open = isinstance(action.metavar, str) and action.metavar.startswith("{")
    return action.metavar.strip("{}").split(",") if is_open else action.choices or []


def parameters_of(function):
    found = inspect.signature(function).parameters.values()
    return [[p.name, p.kind.name, "" if p.default is p.empty else repr(p.default)] for p in found]


def signatures():
    functions = {name: getattr(puzzle_dsl, name) for name in puzzle_dsl.__all__}
    functions = {name: each for name, each in functions.items() if inspect.isfunction(each)}
    methods = inspect.getmembers(puzzle_dsl.Puzzle, inspect.isfunction)
    functions |= {f"Puzzle.{name}": each for name, each in methods if name[0] != "_"}
    functions |= {
        each.__name__: each.__init__
        for each in (puzzle_dsl.PuzzleError, puzzle_dsl.Result, puzzle_dsl.WrongSolution)
    }
    return {name: parameters_of(function) for name, function in functions.items()}


def attributes():
    """Those of each object that the API hands out, and the bases of its exceptions."""
    sound = puzzle_dsl.loads("use sudoku\nboard:\n 1 2 3 4\n 3 4 . .\n 2 . 4 .\n . . . 1")
    diagnosis, explanation = sound.diagnose(), sound.explain()
    verdict = sound.verify("1 1 . .\n. . . .\n. . . .\n. . . .")
    objects = {
        "puzzle": sound,
        "solve": sound.solve(),
        "crosscheck": sound.crosscheck(["native", "sat"]),
        "verify": verdict,
        "violation": verdict.violations[0],
        "propagate": sound.propagate(),
        "candidates": sound.candidates(),
        "diagnose": diagnosis,
        "clue": diagnosis.redundant[0],
        "explain": explanation,
        "step": explanation.steps[0],
        "hint": sound.hint(),
        "constraint record": sound.constraints[0],
        "clue record": sound.clues[0],
        "check": puzzle_dsl.check(text="var x in 1..2"),
        "error": puzzle_dsl.PuzzleError("text"),
    }
    found = {
        f"{label}.{name}" for label, each in objects.items() for name in dir(each) if name[0] != "_"
    }
    found |= {
        f"{label} is a dataclass"
        for label, each in objects.items()
        if dataclasses.is_dataclass(each)
    }
    classes = [getattr(puzzle_dsl, name) for name in puzzle_dsl.__all__]
    found |= {
        f"{c.__name__} is {b.__name__}" for c in classes if inspect.isclass(c) for b in c.__mro__
    }
    return sorted(found | set(puzzle_dsl.__all__))


def inputs_in(root):
    paths = sorted([*root.glob("examples/**/*.puz"), *root.glob("tests/cases/*.puz")])
    pages = {}
    for page in [root / "README.md", *sorted(root.glob("docs/*.md"))]:
        pages[page.name] = [
            [language, name, re.findall(r"(?m)^\$ (.*)", text) if language == "console" else text]
            for language, name, text in BLOCK.findall(page.read_text())
            if name or language in ("console", "python")
        ]
    puzzles = {str(path.relative_to(root)): path.read_text() for path in paths}
    return {"puzzles": puzzles, "pages": {name: each for name, each in pages.items() if each}}


def record_of(inputs):
    record = {**inputs, "flags": flags(), "signatures": signatures(), "attributes": attributes()}
    record |= {key: {} for key in ("answers", "fields", "exits", "links", "link counts")}
    record["library"], record["version"] = library(), puzzle_dsl.__version__
    for name, text in inputs["puzzles"].items():
        record["links"][name] = links = links_to(text)
        record["link counts"][name] = {form: count_of(link) for form, link in links.items()}
        answers = ask_all(name, text)
        record["answers"][name] = {q: promised_in(q, *each[:2]) for q, each in answers.items()}
        for question, (_, answer, _) in answers.items():
            known = record["fields"].get(question, [])
            record["fields"][question] = sorted(fields_of(answer).union(known))
    for page, blocks in inputs["pages"].items():
        followed = follow_page(blocks, inputs["puzzles"], Path(tempfile.mkdtemp(dir=".")).resolve())
        record["exits"][page] = [[command, status] for command, status, _ in followed]
    run_inside(EXPERIMENT.split())
    record["experiment"] = Path("rows.csv").read_text()
    return record


def print_exactly(record):
    for name, text in record["puzzles"].items():
        for question, answer in ask_all(name, text).items():
            print(name, question, TIMES.sub("", json.dumps(answer)))
        print(name, run_inside(["solve", name]), run_inside(["diagnose", name]))
    for blocks in record["pages"].values():
        for step in follow_page(
            blocks, record["puzzles"], Path(tempfile.mkdtemp(dir=".")).resolve()
        ):
            print(step[:2], " ".join(TIMES.sub("", step[2]).split()))


def as_lines(record):
    """A line for each entry, so that the file can be read."""
    parts = []
    for key, value in record.items():
        if isinstance(value, dict):
            entries = ",\n".join(f"  {json.dumps(k)}: {json.dumps(v)}" for k, v in value.items())
            parts.append(f' "{key}": {{\n{entries}\n }}')
        else:
            parts.append(f' "{key}": {json.dumps(value)}')
    return "{\n" + ",\n".join(parts) + "\n}\n"


if __name__ == "__main__":
    checkout, target = Path.cwd(), Path(sys.argv[2]).resolve()
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        if sys.argv[1] == "record":
            target.write_text(as_lines(record_of(inputs_in(checkout))))
        else:
            print_exactly(json.loads(target.read_text()))
