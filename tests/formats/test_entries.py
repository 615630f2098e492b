"""Files of mixed, huge and damaged links."""

import base64
import itertools
import random
import re
import zlib

import pytest
from shortcuts import ROOT, error_of, json_lines, run, sampled
from site_urls import CONSTRAINTS, maker, pad

import puzzle_dsl
from puzzle_dsl.interop.common.lz_string import pack, unpack
from puzzle_dsl.interop.penpa.packing import deflated, inflated


def test_a_file_may_mix_links():
    links = [maker(), pad(), "https://puzz.link/p?sudoku/4/4/v", puzzle_dsl.loads("use sudoku\nsize 4").convert("penpa", force=True)]  # fmt: skip
    assert [each["count"] for each in json_lines(run("count", "-", "--json", stdin="\n".join(links)))] == [288] * 4  # fmt: skip


def test_what_unpacks_is_bounded():
    bomb = base64.b64encode(zlib.compress(b"square," + b"0" * 10**7, 9, -15)).decode()
    assert "unpacks past the limit" in error_of(f"https://example.org/penpa-edit/#m=edit&p={bomb}").message  # fmt: skip


def mutated(text, rng):
    """Mostly still well formed: a number, a word or a bracket is another."""
    spans = list(re.finditer(r'-?[0-9.]+|"[^"]*"|\[[^][]*\]|\w+|.', text))
    for span in sorted(rng.sample(spans, rng.randint(1, 3)), key=lambda each: -each.start()):
        other = rng.choice(["0", "-1", "7", "99999", "1e99", "2.5", "null", "[]", "{}", '""', '"\\"\\n"', "", rng.choice(spans)[0]])  # fmt: skip
        text = text[: span.start()] + other + text[span.end() :]
    return text


def mutated_link(link, rng):
    if found := rng.choice([*re.finditer("(?<=&[pa]=)[^&]+", link)] or [None]):
        return link.replace(found[0], deflated(mutated(inflated(found[0]), rng)))
    if found := re.search("N[4-7][A-Za-z0-9]{20,}$", link):
        return link.replace(found[0], pack(mutated(unpack(found[0]), rng)))
    return mutated(link, rng)


def inputs():
    yield from [
        maker(*itertools.chain(*[each for each, _ in CONSTRAINTS[at::6]])) for at in range(6)
    ]
    for name in ("killer", "variants/arrow", "variants/little-killer"):
        puzzle = puzzle_dsl.load(ROOT / f"examples/{name}.puz")
        yield from (
            puzzle.with_rules("r1c1 * r1c2 > 0").convert(to) for to in ("sudokupad", "penpa")
        )
    for name in ("kakuro", "magnets", "yajilin", "nonogram"):
        yield puzzle_dsl.load(ROOT / f"examples/{name}.puz").convert("penpa")
    yield from ("#d\n r:r red\n:\n1r 1\n:\n1r\n1\n:", "2 3\n2\n2\n#\n1\n2\n1", '{"columns": [[1]], "rows": [[1]]}')  # fmt: skip
    yield '<puzzleset><puzzle><clues type="rows"><line><count>1</count></line></clues><clues type="columns"><line><count>1</count></line></clues></puzzle></puzzleset>'
    yield "pzprv3\nheyawake\n2\n2\n1\n0 0 \n0 0 \n1 . \n. . \n# + \n. . \n0 \n0 \n0 0 \n"
    yield "SAVEFILE:1:S\nGAME    :4:Rect\nCPARAMS :3:2x2\nDESC    :3:2b2\nMOVE    :4:H0,1\nMOVE    :8:R0,0,1,2"
    yield from ("tents.html#3x3:_h_,1,0,1,1,0,1", "magnets.html#2x2:11,11,11,11,LRLR")


@pytest.mark.parametrize("seed", sampled(range(8)))
def test_a_damaged_input_gives_an_answer_or_an_error(seed):
    rng, outcomes = random.Random(seed), set()
    for text in inputs():
        for _ in range(12):
            try:
                puzzle_dsl.loads(mutated_link(text.strip(), rng)).verify(time_limit=0.2)
                outcomes.add("answer")
            except puzzle_dsl.PuzzleError:
                outcomes.add("error")
    assert outcomes == {"answer", "error"}
