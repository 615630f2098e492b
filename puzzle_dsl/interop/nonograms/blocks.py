"""A nonogram's draft from the blocks of its lines."""

from __future__ import annotations

import re
from string import ascii_lowercase

from puzzle_dsl.base import limits
from puzzle_dsl.dsl.words import BUILT_INS, KEYWORDS
from puzzle_dsl.formats.common.documents import check_sides
from puzzle_dsl.formats.common.draft import Draft, nonogram_draft
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.place import Place

Blocks = list[tuple[int, str]]  # each with its length and its colour
_BLOCK = re.compile(r"([0-9]{1,4})([^\d\s]?)")
_MOST_COLOURS = 26


def blocks_in(text: str, number: int) -> Blocks:
    """A line such as "3 1" or "2r,1b", at this line of its file."""
    blocks = []
    for word in text.replace(",", " ").split():
        found = _BLOCK.fullmatch(word)
        if found is None:
            raise Fault(f"{quoted(word)} is not the length of a block", Place(None, number, 1))
        blocks.append((int(found[1]), found[2]))
    return blocks


def draft_of_blocks(
    rows: list[Blocks], columns: list[Blocks], names: dict[str, str] | None = None
) -> Draft:
    """`names` has what the file calls a colour, where its blocks have only a sign."""
    check_sides(len(rows), len(columns))
    rows, columns = ([[b for b in line if b[0]] for line in lines] for lines in (rows, columns))
    if any(not 0 < length <= limits.GRID_SIDE for line in rows + columns for length, _ in line):
        raise Fault(f"a block's length must be from 1 to the limit of {limits.GRID_SIDE}")
    colours = list(dict.fromkeys(colour for line in rows + columns for _, colour in line))
    if len(colours) < 2:
        return nonogram_draft(
            *([[n for n, _ in line] for line in lines] for lines in (rows, columns))
        )
    if len(colours) > _MOST_COLOURS:
        raise Fault(f"this has {len(colours)} colours, but the limit is {_MOST_COLOURS}")
    words = _words_for([(names or {}).get(colour, colour) for colour in colours])
    result = Draft(len(rows), len(columns), ["colour-nonogram"], states_size=True)
    glyphs = _glyphs_for(words)
    result.preamble = 'values blank "·", ' + ", ".join(
        f'{w} "{g}"' for w, g in zip(words, glyphs, strict=True)
    )
    result.preamble += f"\ngrid of blank..{words[-1]}"
    for name, lines in (("rows", rows), ("columns", columns)):
        for at, line in enumerate(lines, 1):
            blocks = ", ".join(f"({n}, {words[colours.index(colour)]})" for n, colour in line)
            result.statements.append(f"blocks({name}[{at}], [{blocks}])")
    return result


def _words_for(names: list[str]) -> list[str]:
    words: list[str] = []
    for at, name in enumerate(names, 1):
        word = name.lower()
        is_free = word not in (*words, "blank", "blocks", *KEYWORDS, *BUILT_INS)
        words.append(word if re.fullmatch("[a-z]{2,20}", word) and is_free else f"colour{at}")
    return words


def _glyphs_for(words: list[str]) -> list[str]:
    glyphs: list[str] = []
    for word in words:
        glyphs.append(next(c for c in word + ascii_lowercase if c.isalpha() and c not in glyphs))
    return glyphs
