"""One puzzle's text to its model."""

from __future__ import annotations

from functools import partial
from typing import Final

from puzzle_dsl.base import limits
from puzzle_dsl.base.memory import collection_paused
from puzzle_dsl.dsl.clues.reader import ClueReader
from puzzle_dsl.dsl.evaluate.geometry import Shape
from puzzle_dsl.dsl.fault import Fault, NotSquare
from puzzle_dsl.dsl.flatten.tabulate import forget_tables
from puzzle_dsl.dsl.modules import parsed_library
from puzzle_dsl.dsl.pictures.boards import Pictures, Size, check_size, is_square
from puzzle_dsl.dsl.pictures.sheet import Sheet
from puzzle_dsl.dsl.script import Script
from puzzle_dsl.dsl.syntax.document import Document, Picture
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Place, Source

_REMEMBERED_SCRIPTS: Final = 8
_scripts: Final[dict[object, Script]] = {}


def compile_puzzle(source: Source, folder: str, params: dict[str, str]) -> Model:
    """`folder` is where `use "FILE"` looks, and `params` holds expressions that set params."""
    try:
        if len(source.text) > limits.FILE_BYTES:
            raise Fault(f"this puzzle is longer than the limit of {limits.FILE_BYTES:,} characters")
        document = Document(source.text)
        script = script_for(document.code(), folder, params)
        if document.pictures:
            with collection_paused():
                return _with_pictures(script, document.pictures, source)
        size = script.size
        program = script.program(
            None if size is None else Shape(size[0], size[1], frozenset(), True)
        )
        model = Model(program.rules, source, program)
        applied = program.applied
        if script.clue_rules.unmarked or script.clue_rules.blanks:
            reader = ClueReader(program, script.clue_rules, model)
            reader.finish()
            applied = applied | reader.interpreter.applied
        model.notices.extend(program.rules.notices + script.idle_rule_sets(applied, False))
        return model
    except Fault as fault:
        raise fault.report(source) from None
    except RecursionError:  # only where the package is not compiled
        raise Fault("this puzzle is nested too deep").report(source) from None


def forget_compiled() -> None:
    """For the benchmark: the next puzzle pays for all of its rules."""
    _scripts.clear()
    parsed_library.clear()
    forget_tables()


def script_for(statements: str, folder: str, params: dict[str, str]) -> Script:
    """Puzzles that differ only in their pictures and comments share one script."""
    key = (statements, tuple(params.items()))
    script = _scripts.get(key)
    if script is None or (script.files and script.is_stale(folder)):
        script = Script(statements, folder, params)
        if len(_scripts) >= _REMEMBERED_SCRIPTS:
            _scripts.clear()
        _scripts[key] = script
    return script


def _with_pictures(script: Script, pictures: list[Picture], source: Source) -> Model:
    drawn = Pictures(pictures, script.clue_rules, source.name)
    sizes: list[Size | Fault] = drawn.sizes() if script.size is None else [script.size]
    models: list[Model] = []
    faults: list[Fault] = []
    for size in sizes:
        if models and not drawn.is_single_file():
            break
        if isinstance(size, Fault):
            faults.append(size)
            continue
        try:
            check_size(size, pictures[0])
            models.append(_read_at(size, script, drawn, source))
        except NotSquare:
            last, line = pictures[0].lines[-1]
            faults.append(NotSquare(size[0], size[1], Place(None, last, len(line) + 1)))
        except Fault as fault:
            faults.insert(0 if is_square(size) else len(faults), fault.passing(pictures[0].place))
    if len(models) > 1:
        both = [f"'size {size[0]} by {size[1]}'" for size in sizes if not isinstance(size, Fault)]
        message = "each row can be read as one number or as cells run together"
        raise Fault(f"{message}; say {' or '.join(both)}", pictures[0].place)
    if not models:
        drawn.check_for_stray_margins(script.size)
        raise faults[0]
    return models[0]


def _read_at(size: Size, script: Script, drawn: Pictures, source: Source) -> Model:
    return _model_of(script, Sheet(drawn, size, script.clue_rules), source, set())


def _model_of(script: Script, sheet: Sheet, source: Source, erased: set[tuple[int, int]]) -> Model:
    program = script.program(sheet.shape(erased, script.size is not None))
    model = Model(program.rules, source, program)
    reader = ClueReader(program, script.clue_rules, model)
    reader.read(sheet, erased)
    applied = program.applied | reader.interpreter.applied
    model.notices.extend(
        program.rules.notices + script.idle_rule_sets(applied, len(sheet.holes) > 0)
    )
    if program.rules.reads_cell_clues or program.rules.reads_regions:
        model.erased_at = partial(_erased_at, script, sheet, source)
    return model


def _erased_at(script: Script, sheet: Sheet, source: Source, erased: set[tuple[int, int]]) -> Model:
    try:
        with collection_paused():
            return _model_of(script, sheet, source, erased)
    except Fault as fault:
        raise fault.report(source) from None
