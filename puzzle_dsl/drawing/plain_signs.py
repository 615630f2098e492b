"""What stands for our signs where the output's encoding lacks them."""

from puzzle_dsl.drawing.text.signs import ASCII, DOUBLE, HEAVY, LIGHT
from puzzle_dsl.model.alphabet import TYPED

_ARROWS = {"→": ">", "←": "<", "↑": "^", "↓": "v"}
_IN_SENTENCES = {"≤": "<=", "≥": ">=", "≠": "!=", "×": "*", "÷": "/", "–": "-", "…": "..."}
_STROKES = {
    sign: plain for pen in (LIGHT, HEAVY, DOUBLE) for sign, plain in zip(pen, ASCII, strict=True)
}
PLAIN_SIGNS = TYPED | _ARROWS | _IN_SENTENCES | _STROKES | {"═": "="}


def in_plain_signs(text: str) -> str:
    return text.translate(str.maketrans(PLAIN_SIGNS))
