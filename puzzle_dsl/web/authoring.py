"""The page's questions that give a new text: a blank grid, a generated puzzle, an edit."""

from __future__ import annotations

import re

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.base.errors import OutOfTime, PuzzleError
from puzzle_dsl.drawing.text.puz import write_puz
from puzzle_dsl.dsl.rule_sets import library_name, no_such_rule_set
from puzzle_dsl.editing.editor import Editor
from puzzle_dsl.editing.gestures import KINDS, Gesture
from puzzle_dsl.editing.rule_list import with_param, with_rule_set, without_rule_set
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.generating.setter import Setter, seed_or_any
from puzzle_dsl.generating.template import Template
from puzzle_dsl.model.model import Model
from puzzle_dsl.web.asked import Answer, Asked
from puzzle_dsl.web.drawing import drawing

_LONGEST_CLUE = 100


def new_text(asked: Asked) -> Answer:
    """The text of a blank or a generated puzzle. Only the library's rules can be named."""
    rules = asked.settings.get("rules", "")
    for name in rules.split(","):
        if library_name(name) is None:
            raise PuzzleError(no_such_rule_set(name))
    size = next(iter(asked.pairs("size")), None)
    if asked.question == "blank":
        return {"text": _blank(rules, size)}
    options = Options(seed=seed_or_any(None), time_limit=asked.seconds)
    setter = Setter(rules, size, {}, asked.settings.get("difficulty") or None, "none", options)
    try:
        return {"text": next(setter.puzzles(1)).text}
    except OutOfTime as stop:
        raise PuzzleError(str(stop)) from None


def _blank(rules: str, size: tuple[int, int] | None) -> str:
    template = Template(rules, size, {})
    if template.advises("holes"):  # such a kind has one shape only
        template = Template(rules, None, {})
    file = template.file_of(template.blank, [])
    file.states_size = True
    file.board.box = template.compile(file).grid().box
    return write_puz(file).rstrip("\n") + "\n"


def _by_gesture(entry: Entry, model: Model, asked: Asked) -> Entry:
    settings, grid = asked.settings, model.grid()
    gesture = Gesture(
        settings.get("kind", ""),
        asked.pairs("sites"),
        settings.get("text", "").strip(),
        settings.get("name", ""),
    )
    is_inside = all(
        -1 <= y <= 2 * grid.height + 1 and -1 <= x <= 2 * grid.width + 1 for y, x in gesture.sites
    )
    is_plain = gesture.text.isprintable() and (gesture.name or "_").isidentifier()
    if gesture.kind not in KINDS or not (gesture.sites and is_inside and is_plain):
        raise PuzzleError("there is no such gesture")
    edges = model.rules.links if gesture.name == "links" else model.rules.borders
    if gesture.kind == "edge" and not all(site in edges for site in gesture.sites):
        raise PuzzleError("no line can be drawn here")
    if len(gesture.text) > _LONGEST_CLUE:
        raise PuzzleError("this is too long for a clue")
    return Editor(entry, model, settings.get("layer", "")).edit(gesture)


def _with_other_rules(entry: Entry, model: Model, asked: Asked) -> Entry:
    settings = asked.settings
    if entry.format != "puz":
        raise PuzzleError("only the rules of a .puz text can be changed; turn it into one first")
    if "add" in settings:
        return entry._replace(text=with_rule_set(entry.text, settings["add"]))
    number = int(settings["id"]) if re.fullmatch("[0-9]{1,6}", settings.get("id", "")) else -1
    if "param" in settings:
        text = with_param(model, number, settings["param"], settings.get("value", ""))
        return entry._replace(text=text)
    return entry._replace(text=without_rule_set(model, number))


EDITS = {"edit": _by_gesture, "rules": _with_other_rules}


def edited(entry: Entry, model: Model, asked: Asked) -> Answer:
    """The text after an edit, with its new drawing, which saves the page a request."""
    new = EDITS[asked.question](entry, model, asked)
    lines = asked.text.split("\n")
    above = "".join(f"{line}\n" for line in lines[: entry.first_line - 1])
    rest = asked.text[len(above) :]
    if not rest.startswith(old := entry.text.rstrip("\n")):
        raise PuzzleError("this text cannot be drawn on; download it as .puz, and open that")
    text = above + new.text.rstrip("\n") + (rest[len(old) :] or "\n")
    return {"text": text, **drawing(new.compile({}))}
