"""One puzzle's text to its model."""

from __future__ import annotations

from functools import partial
from typing import Final

from puzzle_dsl.base import limits
from puzzle_dsl.base.memory import collection_paused
from puzzle_dsl.dsl.clues.reader import ClueReader
from puzzle_dsl.dsl.evaluate.geometry import Shape
from puzzle_dsl.dsl.evaluate.program import Program, program_of
from puzzle_dsl.dsl.flatten.tabulate import forget_tables
from puzzle_dsl.dsl.modules import Module, parsed_library
from puzzle_dsl.dsl.pictures.boards import Pictures, check_size, is_square
from puzzle_dsl.dsl.pictures.lines import DrawnCall
from puzzle_dsl.dsl.pictures.reader import PictureReader
from puzzle_dsl.dsl.pictures.sharing import SharedOut
from puzzle_dsl.dsl.pictures.shortcut import Shortcut
from puzzle_dsl.dsl.promises import normal_form_of
from puzzle_dsl.dsl.script import Script
from puzzle_dsl.dsl.syntax.document import Document
from puzzle_dsl.model.board import Board, Form, Item
from puzzle_dsl.model.clues import Absence
from puzzle_dsl.model.fault import Fault, NotSquare
from puzzle_dsl.model.geometry import Size
from puzzle_dsl.model.label import NO_LABEL
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import NOWHERE, Place, Source

Boards = dict[str, Board]  # by layer
Readers = dict[str, PictureReader]  # likewise
_REMEMBERED_SCRIPTS: Final = 8
_scripts: Final[dict[object, Script]] = {}


def compile_puzzle(source: Source, folder: str, params: dict[str, str]) -> Model:
    """Return a text's model. `use "FILE"` looks in `folder`; `params` holds expressions."""
    try:
        if len(source.text) > limits.FILE_BYTES:
            raise Fault(f"this puzzle is longer than the limit of {limits.FILE_BYTES:,} characters")
        with collection_paused():
            document = Document(source.text)
            code = document.code()
            script = script_for(code, folder, params)
            shared = SharedOut(document.pictures, script.readers, script.modules[-1])
            if shared.calls:
                script = script_for(code, folder, params, shared.calls)
            if shared.of_layer:
                model = _with_pictures(script, shared, source)
            else:
                model = _without_pictures(script, shared, source)
        return _with_normal_form(model)
    except Fault as fault:
        raise fault.report(source) from None
    except RecursionError:  # only where the package is not compiled
        raise Fault("this puzzle is nested too deep").report(source) from None


def compile_board(source: Source, drawn: Board, params: dict[str, str]) -> Model | None:
    """Return the model of a text of statements, as if the board's pictures were in it too.

    None means that they have to be drawn and read: the board is unusual, or the text is at fault.
    """
    if len(source.text) > limits.FILE_BYTES // 2:
        return None
    try:
        with collection_paused():
            return _model_by_shortcut(script_for(source.text, "", params), drawn, source)
    except (Fault, RecursionError):
        return None


def _model_by_shortcut(script: Script, drawn: Board, source: Source) -> Model | None:
    shortcut = Shortcut(drawn, script.clue_rules, script.size is not None)
    if (script.size is not None and script.size != drawn.size) or not shortcut.read():
        return None
    for layer, clue_rules in script.readers.items():
        if layer and any(clue_rules.reads_picture(name) for name in shortcut.pictures):
            return None
    try:
        model = _model_of(script, {"": shortcut.board}, source, {})
    except NotSquare:
        return None  # its message is about the picture
    except Fault as fault:  # not left to the text, as reaching a limit may have taken long
        raise fault.passing(NOWHERE).report(source) from None
    grid = model.rules.grid
    if grid is None or (drawn.box is not None and drawn.box != grid.box):
        return None  # the frame may be worth a warning
    if script.clue_rules.board in shortcut.pictures:
        for clue in model.clues:
            if isinstance(clue, Absence) and not clue.layer:
                clue.gap = NOWHERE
    return _with_normal_form(model)


def _with_normal_form(model: Model) -> Model:
    model.normal_form = normal_form_of(model, program_of(model))
    return model


def forget_compiled() -> None:
    """Empty the caches, so that in a benchmark the next puzzle pays for all of its rules."""
    _scripts.clear()
    parsed_library.clear()
    forget_tables()


def script_for(
    statements: str, folder: str, params: dict[str, str], drawn: list[DrawnCall] | None = None
) -> Script:
    """Return the statements' script, which puzzles share if they differ only in their pictures."""
    key = (statements, tuple(params.items()), tuple(drawn or []))
    script = _scripts.get(key)
    if script is None or (script.files and script.is_stale(folder)):
        script = Script(statements, folder, params, drawn or [])
        if len(_scripts) >= _REMEMBERED_SCRIPTS:
            _scripts.clear()
        _scripts[key] = script
    return script


def _without_pictures(script: Script, shared: SharedOut, source: Source) -> Model:
    """Return the model of a puzzle whose only pictures, if any, are of lines."""
    size = script.size or (shared.lines[0].size() if shared.lines else None)
    if size is not None:
        shared.check_lines(size)
    program = script.program(None if size is None else Shape(size[0], size[1], frozenset(), True))
    model = Model(program.rules, source, program)
    applied = program.applied
    if any(each.unmarked or each.blanks for each in script.readers.values()):
        applied = applied | _read_clues(script, program, model, {}, {}, {})
    model.notices.extend(program.rules.notices + script.idle_rule_sets(applied, False))
    return model


def _with_pictures(script: Script, shared: SharedOut, source: Source) -> Model:
    """Return the model at the size that the grid's pictures tell, or else the first layer's."""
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
            readers = {name: PictureReader(own, size) for name, own in layers.items()}
            shared.check_lines(size)
            boards = {name: reader.board for name, reader in readers.items()}
            models.append(_model_of(script, boards, source, readers))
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


def _model_of(script: Script, boards: Boards, source: Source, readers: Readers) -> Model:
    """Return the boards' model. The `readers` have the rest of their boards yet to read."""
    outlined = _outlined(script, boards)
    program = script.program(_shape_of(script, boards, outlined))
    model = Model(program.rules, source, program)
    applied = program.applied | _read_clues(script, program, model, boards, outlined, readers)
    has_holes = len(next(iter(boards.values())).holes) > 0
    model.notices.extend(program.rules.notices + script.idle_rule_sets(applied, has_holes))
    if program.rules.reads_cell_clues or program.rules.reads_regions:
        model.erased_at = partial(_erased_at, script, boards, source)
    return model


def _outlined(script: Script, boards: Boards) -> dict[str, str]:
    """By layer: the picture whose regions the rules ask about.

    All layers share one, except for a layer whose rules ask about its own.
    """
    if not script.reads_regions:
        return {}
    drawn = {name: list(board.regions()) for name, board in boards.items()}
    meant = {name: "regions" if "regions" in own else own[0] for name, own in drawn.items() if own}
    names = sorted(meant, key=lambda name: meant[name] != "regions")
    return {
        name: meant[name]
        for name in names
        if name == names[0]
        or meant[name] == "regions"
        or (name != "" and script.readers[name].reads_regions)
    }


def _shape_of(script: Script, boards: Boards, outlined: dict[str, str]) -> Shape:
    """What the rules may ask about the boards."""
    first, is_stated = next(iter(boards.values())), script.size is not None
    shapes = {"": Shape(first.height, first.width, frozenset(first.holes), is_stated)}
    for name, board in boards.items():
        own = shapes[name] = Shape(board.height, board.width, frozenset(board.holes), is_stated)
        if script.readers[name].reads_walls:
            own.walls = board.walls()
        if script.reads_labels:
            own.labels = {x.site: x.label for x in board.items(Form.LABEL) if x.value is None}
        if name in outlined:
            regions = board.regions()[outlined[name]]
            own.regions = [(f"region {each.name}", list(each.cells)) for each in regions]
    shape = shapes.pop("")
    shape.of_layers = shapes
    for name in outlined:
        if not shape.regions:
            shape.regions, shape.walls = shapes[name].regions, shapes[name].walls
    return shape


def _read_clues(
    script: Script,
    program: Program,
    model: Model,
    boards: Boards,
    outlined: dict[str, str],
    readers: Readers,
) -> set[Module]:
    """Add the boards' clues to the model, and return the files whose rules were applied."""
    reader = ClueReader(program, script.clue_rules, model)
    for name, clue_rules in script.readers.items():
        reader.turn_to(clue_rules)
        pictures, grid = readers.get(name), reader.grid
        if pictures is not None:
            pictures.read_rest(grid)
        if name in boards:
            reader.read(boards[name], outlined.get(name, ""))
        absences = reader.apply_negative_rules()
        if pictures is not None:
            pictures.add_doubts(model, grid)
            for clue in absences:
                clue.gap = pictures.gap_at(clue.cells) or clue.gap
    model.clue_constraints.extend(model.definitions)
    model.notices.extend(reader.interpreter.notices.values())
    model.prose.update(reader.interpreter.prose)
    return reader.interpreter.applied


def _erased_at(
    script: Script, boards: Boards, source: Source, erased: set[tuple[int, int]]
) -> Model:
    """Return the model without the items at these lines and columns.

    A region that the rules ask about keeps its outline, and loses only its value.
    """
    outlined, fewer = _outlined(script, boards), dict(boards)
    for name, board in boards.items():
        kept: list[Item] = []
        for item in board.items():
            if (item.place.line, item.place.column) not in erased:
                kept.append(item)
            elif item.form is Form.REGION and item.picture == outlined.get(name):
                kept.append(item.with_label(NO_LABEL))
        fewer[name] = board.with_items(kept)
    try:
        with collection_paused():
            model = _model_of(script, fewer, source, {})
    except Fault as fault:
        raise fault.report(source) from None
    model.erased_at = partial(_erased_at, script, boards, source)
    return model
