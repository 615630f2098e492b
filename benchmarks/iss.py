"""Interactive Sudoku Solver (ISS) in one Node process, so that its JavaScript stays warm."""

from __future__ import annotations

import json
import select
import subprocess
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

_DRIVER = Path(__file__).with_name("iss.mjs")
_LONGEST_WARM_UP = 0.05  # seconds; a slower puzzle is left out when Node starts again


class IssRun(NamedTuple):
    count: int | None  # up to 2; None after a time-out
    seconds: float  # from the text
    search: float  # the part of those after its solver is built


class Iss:
    def __init__(self, checkout: Path) -> None:
        self._command = ["node", str(_DRIVER), str(checkout.resolve())]
        self._warm_ups = [".Shape~9x9"]  # at least this, so that no puzzle waits for Node to start
        self._start()

    def _start(self) -> None:
        pipe = subprocess.PIPE
        self._node = subprocess.Popen(self._command, stdin=pipe, stdout=pipe, text=True, bufsize=1)
        for constraints in self._warm_ups:
            self.run(constraints, 60.0)

    def warm_up(self, puzzles: Iterable[str]) -> None:
        """Solve these now, and the quick ones again after each time-out, which ends Node."""
        self._warm_ups += [
            each for each in puzzles if self.run(each, 1.0).seconds < _LONGEST_WARM_UP
        ]
        for constraints in self._warm_ups:
            self.run(constraints, 60.0)

    def run(self, constraints: str, seconds: float) -> IssRun:
        print("".join(constraints.split()), file=self._node.stdin)
        if select.select([self._node.stdout], [], [], seconds)[0]:
            return IssRun(**json.loads(self._node.stdout.readline()))
        self.close()
        self._start()
        return IssRun(None, seconds, seconds)

    def close(self) -> None:
        self._node.kill()
        self._node.communicate()
