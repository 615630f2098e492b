"""Another program's code, run in Node, to which a test puts questions; or its recorded answers."""

import json
import subprocess
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import pytest
from shortcuts import ROOT

RECORDS = ROOT / "tests" / "judges" / "records"


@cache
def recorded(name):
    """By kind, the boards and the judge's answers, as tests/judges/record.py wrote them."""
    return json.loads((RECORDS / f"{name}.json").read_text())["boards"]


@contextmanager
def judge(script, folder):
    if not folder or not Path(folder).is_dir():
        pytest.skip("the judge's code is not here")
    command = ["node", ROOT / "tests" / "judges" / script, folder]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as node:

        def ask(**question):
            print(json.dumps(question), file=node.stdin, flush=True)
            return json.loads(node.stdout.readline())

        yield ask
