"""The spellings that a text, a symbol and a shading at one site may together stand for."""

from __future__ import annotations

from puzzle_dsl.drawing.plan import QUARTERED
from puzzle_dsl.drawing.text.spelling import HOLE
from puzzle_dsl.interop.common.marks import as_seen
from puzzle_dsl.interop.penpa import notation
from puzzle_dsl.interop.penpa.drawing import Drawing
from puzzle_dsl.interop.penpa.notation import ARROWS, BLACK, DARK
from puzzle_dsl.model.alphabet import SOLID
from puzzle_dsl.model.geometry import Site

PLAIN_SIGNS = str.maketrans("∧∨＜＞×xX÷−－–", "^v<>***/---")
_OF_SURFACES = {0: [""], 1: ["▒", SOLID, HOLE], BLACK: [SOLID, "*", HOLE]}
_OF_SURFACES |= {colour: ["▒", "?", SOLID, HOLE] for colour in notation.PALE}


def readings(drawing: Drawing, site: Site) -> list[str]:
    """The spellings, the likeliest first. "" says that nothing is there."""
    writing, symbol = drawing.writings.get(site), drawing.symbol_at(site)
    surface, small = drawing.surfaces.get(site, 0), drawing.small.get(site, {})
    text, turn = as_seen(writing.spelling(), writing.turn) if writing else ("", 0)
    if (writing and writing.mode == notation.CANDIDATES) or (turn and text and not text.isdigit()):
        return []
    if symbol.name == notation.CUT_IN_FOUR.name or (small and min(small) >= notation.UP):
        return [QUARTERED + ",".join(small.get(part, "?") for part in notation.QUARTERS.values())]
    signs, hole = symbol.signs(), [HOLE] if surface in DARK else []
    if site in drawing.symbols and not signs and not text:
        return []
    if writing and writing.style in notation.CIRCLED:
        signs.append(notation.CIRCLED[writing.style])
    if text:
        return _with_a_text(text, signs, surface, hole)
    if signs and site not in drawing.symbols:  # a circle with no number in it
        return [*signs, *hole, "?"]
    return [*signs, "?"] if "o" in signs else signs or _OF_SURFACES.get(surface, [])


def _with_a_text(text: str, signs: list[str], surface: int, hole: list[str]) -> list[str]:
    """The spellings of a text. A circle or a shading may be part of the clue, or only its look."""
    if signs and signs[0] in ARROWS:
        return [text + signs[0]]
    if surface:
        signs = [*signs, "*" if surface == BLACK else "▒"]
    elif text[-1] in ARROWS:
        signs = [*signs, "o"]
    known = text.strip("?")
    found = [sign + each for sign in signs for each in (text, known)]
    if text[-1] in ARROWS and text[0] == "?":
        found.append(text[1:])
    return [*found, text, text.translate(PLAIN_SIGNS), *([] if known else hole)]
