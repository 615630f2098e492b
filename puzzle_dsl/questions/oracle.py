"""Questions about a puzzle with some of its clues, for the warm engine or another back end."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from time import perf_counter
from typing import Any

from puzzle_dsl.backends.interface import Options, backend_for, check_options, load_search
from puzzle_dsl.backends.run import Run
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import OutOfTime, PuzzleError
from puzzle_dsl.base.memory import collection_paused
from puzzle_dsl.engine.engine import IS_COMPILED
from puzzle_dsl.engine.incremental import IncrementalSolver
from puzzle_dsl.model.clues import Given
from puzzle_dsl.model.geometry import cells_touching
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.outcome import Status
from puzzle_dsl.model.shown import Shown


@dataclass(repr=False)
class Report(Shown):
    """The answer to a question. While `complete` is false, it has what is known so far."""

    status: Status = "unknown"
    """Whether there is a solution; "unknown" if time ran out."""
    complete: bool = False
    """False if time ran out, so that the answer is partial."""
    unique: bool | None = None
    """Whether there is exactly one solution, or None if that is not known."""
    stats: dict[str, Any] = field(default_factory=dict)
    """The `backend`, whether the engine is `compiled`, and the `seconds` taken."""

    def caveats(self, stopped_by: str = "out of time") -> list[str]:
        """A line that says that the answer is partial, if it is."""
        caveat = f"partial ({stopped_by}): this is only what is known so far"
        return [] if self.complete else [caveat]

    def _facts(self) -> list[str]:
        number = {True: "one solution", False: "several solutions", None: "unknown"}[self.unique]
        number = "no solution" if self.status == "unsatisfiable" else number
        return [number] if self.complete else [number, "partial"]


@contextmanager
def answering(report: Report, model: Model, options: Options) -> Iterator[Deadline]:
    """Keep the clock for a question, and leave its report partial if time runs out."""
    check_options(options)
    load_search(options.backend)
    if not backend_for(options.backend).is_complete:
        raise PuzzleError(f"{options.backend_name} cannot prove that there is no other solution")
    started = perf_counter()
    try:
        with Deadline(options.time_limit).in_force() as deadline:
            yield deadline
        report.complete = True
    except OutOfTime:
        pass
    finally:
        seconds = model.seconds + perf_counter() - started
        report.stats = {
            "backend": options.backend_name,
            "compiled": IS_COMPILED,
            "seconds": seconds,
        }
        if not report.complete:
            report.status = "unknown"


class ColdOracle:
    """An IncrementalSolver's stand-in, which puts each question to a back end as a new model."""

    def __init__(
        self, model: Model, movable: list[int], options: Options, deadline: Deadline
    ) -> None:
        self.model, self.options, self.deadline = model, options, deadline
        self.always = sorted(set(range(len(model.all_clues()))) - set(movable))

    def solutions(self, active: list[int], fixed: list[Given], limit: int) -> list[list[int]]:
        self.deadline.check()
        model = self.model.keeping(self.always + active).with_givens(fixed)
        options = self.options._replace(limit=limit, time_limit=self.deadline.remaining())
        return list(Run(model, options).assignments())

    def unsat_core(self, active: list[int]) -> list[int] | None:
        return None if self.solutions(active, [], 1) else active

    def needs(self, active: list[int], dropped: list[int]) -> bool:
        return len(self.solutions(active, [], 2)) > 1

    def prefer(self, variable: int, value: int) -> None:
        """Do nothing, as these back ends take no hint."""


Oracle = IncrementalSolver | ColdOracle


def oracle_for(model: Model, movable: list[int], options: Options, deadline: Deadline) -> Oracle:
    deadline.check()
    if options.is_default_engine:
        with collection_paused():
            return IncrementalSolver(model, movable, options.seed, deadline)
    return ColdOracle(model, movable, options, deadline)


def by_place(
    model: Model, rows: Iterable[tuple[int, ...]]
) -> tuple[list[list[int]], list[list[Any]]]:
    """Rows of a variable and values, for JSON: those of cells by position, and the rest by name."""
    positions = model.rules.cell_of
    named: list[tuple[int, list[Any]]] = [
        (v, [model.alphabet_of(v).named(value) for value in rest]) for v, *rest in rows
    ]
    cells = [
        [positions[v][0] + 1, positions[v][1] + 1, *rest] for v, rest in named if v in positions
    ]
    return cells, [[model.rules.names[v], *rest] for v, rest in named if v not in positions]


def cells_of(model: Model, variables: list[int]) -> list[list[int]]:
    """The cells that the variables stand in or beside, as rows and columns from 1."""
    grid, sites = model.rules.grid, model.rules.sites
    own = [site for v in variables if v < len(sites) and (site := sites[v]) is not None]
    cells = dict.fromkeys(cell for site in own for cell in cells_touching(site))
    for layer in model.rules.layers.values():
        cells |= dict.fromkeys(layer.cell_of[v] for v in variables if v in layer.cell_of)
    return [[row + 1, column + 1] for row, column in cells if grid and grid.has(row, column)]
