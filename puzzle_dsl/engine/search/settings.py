"""What a caller can ask of one search."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64


@final
class Settings:
    def __init__(
        self,
        may_learn: bool = True,
        always_learns: bool = False,
        is_optimising: bool = False,
        may_grow: bool = False,
        may_split: bool = False,
        mostly_sweeps: bool = False,
        restart_unit: int = 100,
        first_clause_limit: int = 2000,
        explanations_per_flag: int = 20,
    ) -> None:
        self.may_learn: Final = may_learn
        self.always_learns: Final = always_learns
        self.is_optimising: Final = is_optimising
        self.may_split: Final = may_split  # between processes, when the deadline offers one
        self.mostly_sweeps: Final = mostly_sweeps
        self.may_grow: Final = may_grow  # by new words or clauses, after which there is no `reset`
        self.restart_unit: Final[i64] = restart_unit  # conflicts
        self.first_clause_limit: Final[i64] = first_clause_limit
        self.explanations_per_flag: Final = explanations_per_flag  # before a count is decomposed


USUAL_SETTINGS: Final = Settings()
