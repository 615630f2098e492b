"""Our solutions of a url beside the answers that puzz.link's own checker accepts.

`.ci/run` installs the npm package pzpr. The newer kinds and flags are only in robx/pzprjs, whose
verdicts on some boards are on record. To try others, PZPRJS names a built checkout of it, and
JUDGED_BOARDS sets how many of each kind.
"""

import os

import pytest
from judges import judge, recorded
from pzpr_boards import NAMES, accepted, boards, is_solution, solved, unpacked
from shortcuts import ROOT, canonical, sampled

import puzzle_dsl

JUDGES = {"pzpr": ROOT / ".venv" / "node_modules" / "pzpr", "pzprjs": os.environ.get("PZPRJS")}
BOARDS = int(os.environ.get("JUDGED_BOARDS", "6"))


@pytest.fixture(scope="module", params=JUDGES)
def ask(request):
    with judge("pzpr_judge.js", JUDGES[request.param]) as ask:
        yield ask


@pytest.mark.parametrize("name", sampled(NAMES))
def test_our_solutions_of_small_boards_are_those_on_record(name):
    for url, *record in recorded("pzprjs_small")[name]:
        open_sites, theirs = unpacked(*record)
        assert solved(NAMES[name], puzzle_dsl.loads(url), open_sites) == theirs, url


@pytest.mark.parametrize("name", sampled(recorded("pzprjs_large")))
def test_our_verdicts_on_large_boards_are_those_on_record(name):
    for url, *record in recorded("pzprjs_large")[name]:
        puzzle, (open_sites, right, wrong) = puzzle_dsl.loads(url), unpacked(*record)
        assert {each for each in right | wrong if is_solution(puzzle, each, open_sites)} == right, (
            url
        )


@pytest.mark.parametrize("kind", sampled(NAMES.values()))
def test_its_checker_accepts_just_our_solutions_of_its_url_and_of_ours(ask, kind):
    if not ask(has=kind):
        pytest.skip("it does not have this kind")
    answers_seen = 0
    for url, puzzle in boards(ask, kind, BOARDS):
        theirs, open_sites = accepted(ask, url)
        assert solved(kind, puzzle, open_sites) == theirs, url
        if kind == "sudoku" and "use latin" in str(puzzle):  # its boxes are not the usual ones
            continue
        written = puzzle.convert("puzzlink").strip()
        if written.partition("?")[2] != url.partition("?")[2]:
            assert accepted(ask, written)[0] == theirs, f"{url} is written as {written}"
        answers_seen += len(theirs)
    assert answers_seen > 0


@pytest.mark.parametrize("kind", sampled(NAMES.values()))
def test_its_saved_file_is_the_same_puzzle_and_holds_the_players_answer(ask, kind):
    if not ask(has=kind) or (kind == "cave" and "\nbag\n" in ask(save="?cave/2/2", answer=[])):
        pytest.skip("it does not have this kind")
    for first, _ in boards(ask, kind, BOARDS):
        text = ask(save=first, answer=[])
        url = ask(open=text)  # older files lose the walls inside a room
        assert canonical(puzzle_dsl.loads(text).solutions()) == canonical(
            puzzle_dsl.loads(url).solutions()
        ), text
        for answer in sorted(map(sorted, accepted(ask, url)[0]))[:2]:
            verdict = puzzle_dsl.loads(ask(save=url, answer=answer)).verify()
            assert verdict.valid, (url, answer)
            assert verdict.blanks == 0 or kind in (
                "yajilin",
                "yajilin-regions",
                "nurimaze",
                "nanro",
                "sukoro",
            )
