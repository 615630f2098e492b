"""One count as disjoint parts on a Dask cluster.

A part fixes a few variables, and its count is a pure function of that. So if its worker is lost,
another repeats it, and only the one result that arrives is added.
"""

from __future__ import annotations

from functools import partial
from time import sleep
from typing import Any

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.backends.run import Run
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.engine.cubes import cubes
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.clues import Given
from puzzle_dsl.model.outcome import Outcome
from puzzle_dsl.runs.cluster import connected, while_wanted
from puzzle_dsl.runs.task import BatchOutput

_PARTS_PER_WORKER = 32


class _Part:
    def __init__(
        self, entry: Entry, params: dict[str, str], options: Options, cube: list[tuple[int, int]]
    ) -> None:
        self.entry, self.params, self.options, self.cube = entry, params, options, cube

    def count(self) -> Outcome:
        givens = [Given(variable, value, 0, 0) for variable, value in self.cube]
        model = self.entry.compile(self.params).with_givens(givens)
        return Run(model, self.options).finish(keep=False)


def count_on_cluster(
    run: Run, entry: Entry, params: dict[str, str], address: str, output: BatchOutput
) -> None:
    """Add the parts' counts to `run` as they arrive. Raise OutOfTime at the time limit."""
    deadline, options = Deadline(run.options.time_limit), run.options._replace(jobs=1)
    with connected(address, output) as (client, workers):
        submit = partial(client.submit, while_wanted, _Part.count, pure=False)
        waiting: Any = {
            submit(_Part(entry.anchored(), params, options, cube))
            for cube in cubes(run.model, _PARTS_PER_WORKER * workers, deadline)
        }
        while waiting and not run.has_enough():
            deadline.check()
            sleep(0.02)
            done = [future for future in waiting if future.done()]
            waiting.difference_update(done)
            for part in client.gather(done):
                run.count += part.count
                for name in {"nodes", "conflicts"}.intersection(part.stats):
                    run.stats[name] = run.stats.get(name, 0) + part.stats[name]
                if part.status == "unknown":
                    return
        run.is_complete = not run.has_enough()
