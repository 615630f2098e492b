"""Values for the helpers and hidden variables, for a solver that finds only the declared ones."""

from typing import Final, final

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.engine.engine import Engine
from puzzle_dsl.model.clues import Given
from puzzle_dsl.model.model import Model


@final
class Completer:
    def __init__(self, model: Model, deadline: Deadline) -> None:
        self._model: Final = model
        self._deadline: Final = deadline
        self._engine: Engine | None = None

    def complete(self, declared: list[int]) -> list[int]:
        """All variables' values. If there are none, `declared` itself, which fails the check."""
        model = self._model
        if len(declared) == len(model.domains):
            return declared
        if self._engine is None:
            definitions = model.rules.definitions + model.definitions
            definitions = model.constraints() if model.hidden else definitions
            self._engine = Engine(model.domains, definitions, len(declared), self._deadline)
        givens = [Given(variable, value, 0, 0) for variable, value in enumerate(declared)]
        self._engine.start(givens, 0, self._deadline)
        return self._engine.next_solution() or declared
