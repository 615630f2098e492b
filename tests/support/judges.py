"""Another program's code, run in Node, to which a test puts questions."""

import json
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest
from shortcuts import ROOT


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
