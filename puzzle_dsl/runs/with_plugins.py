"""What a command's work needs once `--plugin` has run a file, in any process."""

from __future__ import annotations

from typing import Generic

from puzzle_dsl.backends import plugins
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.model import Model
from puzzle_dsl.runs.task import BatchOutput, T, Task


class WithPlugins(Generic[T]):
    """A task that takes the plugins' sources along, since a worker may not even have the files."""

    def __init__(self, task: Task[T]) -> None:
        self._task, self._sources = task, plugins.sources()

    def __call__(self, item: T, output: BatchOutput) -> None:
        plugins.run(self._sources)
        self._task(item, output)


def compiled(entry: Entry, params: dict[str, str], constraints: str, needs_puzzle: bool) -> Model:
    """The entry's model. Only the slower way, through the API, gives a plugin its `Puzzle`."""
    if not (constraints or needs_puzzle):
        return entry.compile(params)
    from puzzle_dsl.api.plugins import with_named_constraints
    from puzzle_dsl.api.puzzle import Puzzle, model_of

    return model_of(with_named_constraints(Puzzle(entry, params), constraints))
