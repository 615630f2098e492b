"""The same puzzle on several back ends, with their sets of solutions compared."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from puzzle_dsl.backends.interface import (
    BACKENDS,
    Choice,
    Options,
    for_backend,
    is_installed,
    load_search,
)
from puzzle_dsl.backends.plugins import from_files
from puzzle_dsl.backends.run import Run
from puzzle_dsl.base.callbacks import Nonsense, function_name
from puzzle_dsl.base.errors import OutOfTime, PuzzleError, RepeatedSolution, WrongSolution
from puzzle_dsl.model.declarations import Solution
from puzzle_dsl.model.globals.predicate import python_statements
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.outcome import Status
from puzzle_dsl.model.result import Result

# Without these, one puzzle with endless solutions, or one slow back end, would hold up the rest.
DEFAULT_LIMIT = 10_000
DEFAULT_SECONDS = 60.0


@dataclass(frozen=True)
class Disagreement:
    """A point on which the back ends differ."""

    text: str
    """What differs, as a sentence."""
    solution: Solution | None
    """The solution in question, if there is one."""


@dataclass
class Crosscheck:
    """A comparison of back ends. Its `agree` is the verdict."""

    backends: dict[str, Result] = field(default_factory=dict)
    """Each back end's result, by name."""
    disagreements: list[Disagreement] = field(default_factory=list)
    """Where they differ."""
    unchecked: list[str] = field(default_factory=list)
    """The constraints in Python whose propagators none of our back ends has done without."""

    @property
    def finished(self) -> list[str]:
        """The back ends that reached an answer."""
        return [n for n, r in self.backends.items() if r.status in ("solved", "unsatisfiable")]

    @property
    def agree(self) -> bool | None:
        """Whether they agree; None if fewer than two finished, and none was wrong."""
        if self.disagreements:
            return False
        return True if len(self.finished) > 1 else None

    @property
    def status(self) -> Status:
        """The status that they agree on, or else "unknown"."""
        return self.backends[self.finished[0]].status if self.agree else "unknown"


def chosen_backends(names: Sequence[Choice] | None) -> list[Choice]:
    """The named back ends, or else the complete ones that are installed or that `--plugin` gave."""
    if names is None:
        ours = [name for name, each in BACKENDS.items() if each.is_complete and is_installed(name)]
        return [*ours, *[name for name, each in from_files("backend").items() if each.is_complete]]
    names = names.split(",") if isinstance(names, str) else [names] if callable(names) else names
    for name in names:
        load_search(name)
    chosen = list(dict.fromkeys(names))
    if len(set(map(function_name, chosen))) < len(chosen):
        raise PuzzleError("two of the back ends have one name; `register` gives each its own")
    return chosen


def crosscheck(
    model: Model, names: list[Choice], options: Options, report: Crosscheck
) -> Crosscheck:
    """Fill the report back end by back end, so that it is of use after Ctrl-C too."""
    found = {
        function_name(each): _solution_set(model, for_backend(options, each), report)
        for each in names
    }
    report.unchecked = _unchecked(model, report.finished)
    if model.rules.objective is not None and _compare_optima(model, report):
        return report
    for name, own in found.items():
        if report.backends[name].complete:
            for other, theirs in found.items():
                # Even a back end that did not finish has only checked solutions.
                if missing := theirs - own:
                    text = f"{other} has this solution, and {name} lacks it"
                    solution = model.solution(list(min(missing)))
                    report.disagreements.append(Disagreement(text, solution))
                    break
    return report


def _unchecked(model: Model, finished: list[str]) -> list[str]:
    own = [x.constraint for x in python_statements(model.rules) if x.predicate.has_propagator]
    if own and not {"sat", "cpsat"}.isdisjoint(finished):
        domains = model.narrowed()[0]
        own = [constraint for constraint in own if not constraint.fits_a_table(domains)]
    return list(dict.fromkeys(constraint.predicate.name for constraint in own))


def _compare_optima(model: Model, report: Crosscheck) -> bool:
    """Report each back end whose proved best another has beaten. Return whether there is one."""
    assert model.rules.objective is not None
    scale, results = model.rules.objective.scale, report.backends
    costs = {name: scale * r.objective for name, r in results.items() if r.objective is not None}
    leader = min(costs, key=costs.__getitem__, default="")
    beaten = [
        name
        for name, result in results.items()
        if costs and (costs[name] > costs[leader] if result.optimal else result.complete)
    ]
    for name in beaten:
        best = results[name].objective
        claim = "there is no solution" if best is None else f"{best} is the best"
        text = f"{name} says that {claim}, but {leader} reaches {results[leader].objective}"
        report.disagreements.append(Disagreement(text, None))
    return bool(beaten)


def _solution_set(model: Model, options: Options, report: Crosscheck) -> set[tuple[int, ...]]:
    name, declared = options.backend_name, len(model.rules.names)
    found: set[tuple[int, ...]] = set()
    run = Run(model, options)
    message = None
    try:
        for values in run.assignments():
            solution = tuple(values[:declared])
            if solution in found:
                raise RepeatedSolution(name, values)
            found.add(solution)
    except OutOfTime:
        pass
    except RepeatedSolution as error:
        message = f"{name} gives this solution twice"
        report.disagreements.append(Disagreement(message, model.solution(error.values)))
    except WrongSolution as error:
        message = f"{name} gives this as a solution, but it breaks the rules"
        shown = model.solution(error.values) if len(error.values) >= declared else None
        report.disagreements.append(Disagreement(message, shown))
    except Nonsense:
        raise
    except PuzzleError as error:
        message = error.message
    finally:
        result = report.backends[name] = Result(**vars(run.result()))
    if message is not None:
        result.status, result.message = "error", message
    return found
