"""One puzzle's text to its model."""

from __future__ import annotations

from functools import partial
from typing import Final

from puzzle_dsl.base import limits
from puzzle_dsl.base.memory import collection_paused
from puzzle_dsl.dsl.clues.reader import ClueReader
from puzzle_dsl.dsl.evaluate.geometry import Shape
from puzzle_dsl.dsl.evaluate.program import Program
from puzzle_dsl.dsl.flatten.tabulate import forget_tables
from puzzle_dsl.dsl.modules import Module, parsed_library
from puzzle_dsl.dsl.pictures.boards import Pictures, check_size, is_square
from puzzle_dsl.dsl.pictures.lines import DrawnCall
from puzzle_dsl.dsl.pictures.sharing import SharedOut
from puzzle_dsl.dsl.pictures.sheet import Sheet, choose_outlines
from puzzle_dsl.dsl.promises import normal_form_of
from puzzle_dsl.dsl.script import Script
from puzzle_dsl.dsl.syntax.document import Document
from puzzle_dsl.model.fault import Fault, NotSquare
from puzzle_dsl.model.geometry import Size
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Place, Source

Sheets = dict[str, Sheet]  # by layer
_REMEMBERED_SCRIPTS: Final = 8
_scripts: Final[dict[object, Script]] = {}


def compile_puzzle(source: Source, folder: str, params: dict[str, str]) -> Model:
    """`folder` is where `use "FILE"` looks, and `params` holds expressions that set params."""
    try:
        if len(source.text) > limits.FILE_BYTES:
            raise Fault(f"this puzzle is longer than the limit of {limits.FILE_BYTES:,} characters")
        document = Document(source.text)
        code = document.code()
        script = script_for(code, folder, params)
        shared = SharedOut(document.pictures, script.readers, script.modules[-1])
        if shared.calls:
            script = script_for(code, folder, params, shared.calls)
        if shared.of_layer:
            with collection_paused():
                model = _with_pictures(script, shared, source)
        else:
            model = _without_pictures(script, shared, source)
        if isinstance(model.program, Program):
            model.normal_form = normal_form_of(model, model.program)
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


def script_for(
    statements: str, folder: str, params: dict[str, str], drawn: list[DrawnCall] | None = None
) -> Script:
    """Puzzles that differ only in their pictures and comments share one script."""
    key = (statements, tuple(params.items()), tuple(drawn or []))
    script = _scripts.get(key)
    if script is None or (script.files and script.is_stale(folder)):
        script = Script(statements, folder, params, drawn or [])
        if len(_scripts) >= _REMEMBERED_SCRIPTS:
            _scripts.clear()
        _scripts[key] = script
    return script


def _without_pictures(script: Script, shared: SharedOut, source: Source) -> Model:
    """But for those of lines."""
    size = script.size or (shared.lines[0].size() if shared.lines else None)
    if size is not None:
        shared.check_lines(size)
    program = script.program(None if size is None else Shape(size[0], size[1], frozenset(), True))
    model = Model(program.rules, source, program)
    applied = program.applied
    if any(each.unmarked or each.blanks for each in script.readers.values()):
        applied = applied | _read_clues(script, program, model, {}, set())
    model.notices.extend(program.rules.notices + script.idle_rule_sets(applied, False))
    return model


def _with_pictures(script: Script, shared: SharedOut, source: Source) -> Model:
    """The grid's pictures tell the size, or else those of the first layer."""
    layers = {
        n: Pictures(own, script.readers[n], source.name) for n, own in shared.of_layer.items()
    }
    drawn, pictures = next(iter(layers.values())), next(iter(shared.of_layer.values()))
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
            sheets = {name: Sheet(own, size, script.readers[name]) for name, own in layers.items()}
            choose_outlines(list(sheets.values()) if script.reads_regions else [])
            shared.check_lines(size)
            models.append(_model_of(script, sheets, source, set()))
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


def _model_of(
    script: Script, sheets: Sheets, source: Source, erased: set[tuple[int, int]]
) -> Model:
    first = next(iter(sheets.values()))
    shape = Shape(first.size[0], first.size[1], first.holes, script.size is not None)
    for name, sheet in sheets.items():
        own = sheet.shape(erased, shape.is_stated, script.reads_labels)
        if name:
            shape.of_layers[name] = own
        else:
            shape = own
    for name in sorted(shape.of_layers, key=lambda name: sheets[name].outlined != "regions"):
        own = shape.of_layers[name]
        if own.regions and not shape.regions:
            shape.regions, shape.walls = own.regions, own.walls
    program = script.program(shape)
    model = Model(program.rules, source, program)
    applied = program.applied | _read_clues(script, program, model, sheets, erased)
    model.notices.extend(
        program.rules.notices + script.idle_rule_sets(applied, len(first.holes) > 0)
    )
    if program.rules.reads_cell_clues or program.rules.reads_regions:
        model.erased_at = partial(_erased_at, script, sheets, source)
    return model


def _read_clues(
    script: Script, program: Program, model: Model, sheets: Sheets, erased: set[tuple[int, int]]
) -> set[Module]:
    """Returns the files whose rules were applied."""
    reader = ClueReader(program, script.clue_rules, model)
    for name, clue_rules in script.readers.items():
        reader.turn_to(clue_rules)
        if name in sheets:
            reader.read(sheets[name], erased)
        reader.apply_negative_rules()
    model.clue_constraints.extend(model.definitions)
    model.notices.extend(reader.interpreter.notices.values())
    model.prose.update(reader.interpreter.prose)
    return reader.interpreter.applied


def _erased_at(
    script: Script, sheets: Sheets, source: Source, erased: set[tuple[int, int]]
) -> Model:
    try:
        with collection_paused():
            return _model_of(script, sheets, source, erased)
    except Fault as fault:
        raise fault.report(source) from None
