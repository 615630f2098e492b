"""Our solutions of a link beside the answers that puzz.link's own checker accepts.

`.ci/run` installs the npm package pzpr. PZPRJS names a built checkout of robx/pzprjs, which has the
newer kinds and flags. JUDGED_BOARDS sets how many boards of each kind are tried.
"""

import os

import pytest
from judges import judge
from shortcuts import ROOT, canonical, sampled

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.formats.puzzlink.kinds import KINDS

JUDGES = {"pzpr": ROOT / ".venv" / "node_modules" / "pzpr", "pzprjs": os.environ.get("PZPRJS")}
BOARDS = int(os.environ.get("JUDGED_BOARDS", "6"))
# puzz.link's numbers for our values, where they differ.
THEIR_VALUES = {
    "gokigen": [31, 32],
    "shakashaka": [0, 5, 4, 3, 2],
    "tents": [0, 2],
    "yinyang": [1, 2],
}


@pytest.fixture(scope="module", params=JUDGES)
def ask(request):
    with judge("pzpr_judge.js", JUDGES[request.param]) as ask:
        yield ask


def accepted(ask, link):
    """The answers, and the sites that a player fills. Only we take an empty answer for one."""
    verdict = ask(judge=link)
    answers = {frozenset(map(tuple, answer)) for answer in verdict["answers"]}
    return answers - {frozenset()}, set(map(tuple, verdict["open"]))


def solved(kind, puzzle, open_sites):
    model, shift = model_of(puzzle), 2 * (kind == "kakuro")
    sites = [(y - shift, x - shift) for y, x in model.rules.sites]
    found = []
    for solution in puzzle.solutions():
        values = model.values_of(solution)
        values = [THEIR_VALUES[kind][v] for v in values] if kind in THEIR_VALUES else values
        pairs = zip(sites, values, strict=True)
        found.append(frozenset((*site, v) for site, v in pairs if v and site in open_sites))
    assert len(found) == len(set(found))
    return set(found) - {frozenset()}


def boards(ask, kind):
    """Most random boards have no solution, so two in three are chosen for having one."""
    seeds = iter(range(1, 10**6))
    for number in range(BOARDS):
        for _ in range(60):
            link = ask(make=kind, seed=next(seeds))
            try:
                puzzle = puzzle_dsl.loads(link)
            except puzzle_dsl.PuzzleError as error:
                assert not accepted(ask, link)[0], f"{link}: {error}"
                continue
            if number % 3 == 0 or puzzle.count(1).count:
                yield link, puzzle
                break


@pytest.mark.parametrize("kind", sampled([each.names.split()[0] for each in KINDS.values()]))
def test_its_checker_accepts_just_our_solutions_of_its_link_and_of_ours(ask, kind):
    if not ask(has=kind):
        pytest.skip("it does not have this kind")
    answers_seen = 0
    for link, puzzle in boards(ask, kind):
        theirs, open_sites = accepted(ask, link)
        assert solved(kind, puzzle, open_sites) == theirs, link
        if kind == "sudoku" and "use latin" in str(puzzle):  # its boxes are not the usual ones
            continue
        written = puzzle.convert("puzzlink").strip()
        if written.partition("?")[2] != link.partition("?")[2]:
            assert accepted(ask, written)[0] == theirs, f"{link} is written as {written}"
        answers_seen += len(theirs)
    assert answers_seen > 0


@pytest.mark.parametrize("kind", [each.names.split()[0] for each in KINDS.values()])
def test_its_saved_file_is_its_links_puzzle_and_holds_the_players_answer(ask, kind):
    if not ask(has=kind) or (kind == "cave" and "\nbag\n" in ask(save="?cave/2/2", answer=[])):
        pytest.skip("it does not have this kind")
    for first, _ in boards(ask, kind):
        text = ask(save=first, answer=[])
        link = ask(open=text)  # older files lose the walls inside a room
        assert canonical(puzzle_dsl.loads(text).solutions()) == canonical(
            puzzle_dsl.loads(link).solutions()
        ), text
        for answer in sorted(map(sorted, accepted(ask, link)[0]))[:2]:
            verdict = puzzle_dsl.loads(ask(save=link, answer=answer)).verify()
            assert verdict.valid, (link, answer)
            assert verdict.blanks == 0 or kind in (
                "yajilin",
                "yajilin-regions",
                "nurimaze",
                "nanro",
                "sukoro",
            )
