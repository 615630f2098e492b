"""A model, written in one of the formats of the registry."""

from __future__ import annotations

from functools import partial

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.formats.common.fog import had_fog
from puzzle_dsl.formats.common.registry import WRITERS, Trait, has_trait, load
from puzzle_dsl.formats.common.uniqueness import only_answer, warn
from puzzle_dsl.formats.read_back import check_by_reading_back
from puzzle_dsl.model.globals.predicate import refuse_python
from puzzle_dsl.model.model import Model


def convert(model: Model, to: str, options: Options, force: bool, paper: str = "a4") -> str | bytes:
    """Return the puzzle in this format. What the format loses is added to the model's warnings."""
    if to not in WRITERS:
        raise PuzzleError(f"no format is called '{to}'; there are {', '.join(WRITERS)}")
    if not has_trait(to, Trait.OBJECTIVE):
        model.refuse_objective(f"the format {to} cannot hold it")
    if not has_trait(to, Trait.COMPILED):
        refuse_python(model.rules, f"the format {to}")
    find_answer = partial(only_answer, model, options, force)
    offered = {"options": options, "force": force, "paper": paper, "find_answer": find_answer}
    offered["seconds"] = options.time_limit
    write = getattr(load(WRITERS[to].module), f"to_{to}")
    written: str | bytes = write(model, *[offered[name] for name in WRITERS[to].takes])
    if has_trait(to, Trait.READ_BACK):
        check_by_reading_back(model, str(written), to)
    is_url = has_trait(to, Trait.URL)
    if (is_url or to in ("puz", "json")) and had_fog(model, is_url):
        warn(model, "the fog of this puzzle is not kept, so all its clues show from the start")
    return written
