"""What each heuristic and inference is worth: the same puzzles with it switched off."""

from __future__ import annotations

import csv
import random
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean
from time import process_time
from typing import NamedTuple

import kinds
import made_drafts
import made_puzzles
import natural
import optimisation
import pencil_kinds
from hard_variants import records
from public_data import DATA, sudoku_lines
from race import text_of
from rule_sets import areas, counts, objectives, planting, tilings

import puzzle_dsl
from puzzle_dsl.base.switches import SWITCHED_OFF, SWITCHES
from puzzle_dsl.dsl.compiler import forget_compiled

SECONDS = 2.0  # a time-out counts as this
_NOTICEABLE = 0.001  # seconds; added to each time, so that noise on an easy puzzle counts little
_SHADING = "aqre cave creek heyawake hitori kurodoko lits nurikabe nurimisaki yin-yang"
_LOOPS = "country-road masyu moon-or-sun shingoki simple-loop slitherlink yajilin"
_LARGEST = 3  # puzzles of each of those kinds
_SUMS = ("Sum", "Cage", "Arrow", "DoubleArrow", "Sum+WhiteDot+BlackDot", "Arrow+Renban")
_DRAFTS = 4  # of each of those mixes
# These save time at each node, so a puzzle counts even if its conflicts are the same.
_TIMED_ALWAYS = ("drop-settled", "rings", "path-ends")


class Task(NamedTuple):
    text: str
    limit: int | None = 2
    params: dict[str, object] | None = None


class Cost(NamedTuple):
    seconds: float
    conflicts: int


def _made_sets(rng: random.Random) -> Iterator[tuple[str, list[Task]]]:
    yield "Futoshiki", [Task(text_of(made_puzzles.futoshiki(9, rng))) for _ in range(10)]
    sizes = [(5, 0.45)] * 40
    yield "large", [Task(text_of(made_puzzles.random_sudoku(*each, rng)), 1) for each in sizes]
    colours = "var x[{0}] in 1..{0} - 1\nfor a, b in pairs(x): a != b"
    crowd = "var x[{0} + 3] in 1..{0} + 3\ndistinct(x)\nfor i in 1..{0}: x[i] < {0}"
    magic = "var s[30] in 0..29\nfor v in 0..29: count(x == v for x in s) == s[v + 1]"
    yield (
        "pigeons",
        [Task(form.format(n)) for form in (colours, crowd) for n in (10, 13)] + [Task(magic)],
    )
    goals = [
        Task((optimisation.EXAMPLES / f"{name}.puz").read_text("utf-8"), 1, params)
        for name, size, params in optimisation.problems(0)
        if size not in ("8×8", "9×9", "9 marks")
    ]
    yield (
        "optimisation",
        [*goals, Task("var x, y in 0..10000000\n3 * x + y <= 9999999\nmaximize 2 * x + y", 1)],
    )
    yield "natural", [Task(each.text, each.limit) for each in natural.models().values()]
    queens = "var q[{0}] in 1..{0}\ndistinct(q)\n"
    queens += "for i, j in pairs(1..{0}): abs(q[i] - q[j]) != j - i"
    yield "queens", [Task(queens.format(n), 1) for n in (65, 80, 100)]
    yield "goals", [Task(objectives.alone(rng).text, 1) for _ in range(60)]
    cages = (areas.alone(rng) for _ in range(40))
    yield "cages", [Task(each.text) for each in cages if "own digit" in each.spelling]
    pieces = planting.partition(rng, planting.grid(6, 8), range(4, 8))
    head = ["size 6 by 8", f"grid of 1..{len(pieces)}"]
    texts = ["\n".join(head + tilings.rules_for(pieces, each, "c")) for each in tilings.SPELLINGS]
    yield "tilings", [Task(text, 20) for text in texts]
    named = (objectives.alone(rng) for _ in range(300))
    yield "totals", [Task(each.text, 1) for each in named if "a variable" in each.spelling]
    yield "counts", [Task(make(rng).text) for make in [counts.alone, counts.on_sudoku] * 20]


def _public_sets() -> Iterator[tuple[str, list[Task]]]:
    yield "9×9", [Task(text_of(each)) for each in sudoku_lines("forum_hardest_1106")[:20]]
    yield "stars", [Task(text) for text, _ in kinds.published("starbattle")]
    yield "variants", [Task(each["puz"]) for each in records() if 5 < (each["iss_ms"] or 1e9) < 300]
    with open(DATA / "links" / "hard.tsv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    links = [Task(row["link"]) for row in rows if row["sat_s"] or row["native_s"]]
    for path in sorted((DATA / "kinds").glob("*.jsonl")):
        if path.stem != "numberlink":
            links.append(Task(list(pencil_kinds.published(path.parent, path.stem))[-3].text))
    yield "pencil", links
    yield "areas", [Task(each.text) for each in natural.area_puzzles().values()]
    yield "Numberlink", [Task(e.text) for e in pencil_kinds.published(DATA / "kinds", "numberlink")]
    yield "paths", [Task(each.text) for each in pencil_kinds.published(DATA / "kinds", "hidato")]
    for name, own in (("shading", _SHADING), ("loops", _LOOPS)):
        by_kind = [list(pencil_kinds.published(DATA / "kinds", kind)) for kind in own.split()]
        yield name, [Task(each.text) for puzzles in by_kind for each in puzzles[-_LARGEST:]]


def sets_for(seed: int, switches: list[str], kept_drafts: Path | None) -> dict[str, list[Task]]:
    sets = dict([*_made_sets(random.Random(seed)), *(_public_sets() if DATA.is_dir() else [])])
    if "sums" in map(_ground_of, switches):  # drafts are slow to make
        made = made_drafts.records(_SUMS, seed, _DRAFTS, None, kept_drafts)
        sets["sums"] = [Task(each["iss"]) for each in made]
    return sets


def cost_of(task: Task, switched_off: list[str]) -> Cost:
    """Of the search and of building the engine. Compiling is left out."""
    forget_compiled()
    SWITCHED_OFF.update(switched_off)
    try:
        puzzle = puzzle_dsl.loads(task.text, task.params)
        started = process_time()
        result = puzzle.count(task.limit, time_limit=SECONDS)
        return Cost(process_time() - started, result.stats["conflicts"])
    finally:
        SWITCHED_OFF.clear()


# The set on which each is meant to pay. Those not named here are for "variants".
_GROUND = {
    "9×9": "bitboards",
    "Futoshiki": "by-value two-places",
    "large": "beliefs drop-settled",
    "pigeons": "matching cliques counts counted-sums",
    "optimisation": "knapsacks probing",
    "pencil": "phase-saving partial-sums rests branch-last minimise aliases",
    "stars": "true-first",
    "paths": "disjunctions",
    "natural": (
        "slow-decay cold-restarts formulas table-clauses sum-ranges lookahead area-sets"
        " objective-sums"
    ),
    "goals": "unsat-cores rivals tallies",
    "counts": "shared-tables",
    "totals": "named-totals",
    "tilings": "covers extremes index-sets pages",
    "queens": "signs",
    "areas": "area-folds",
    "cages": "area-cases",
    "Numberlink": "normal-forms sweeps",
    "shading": "rings",
    "loops": "path-ends",
    "sums": "overlaps",
}


def _ground_of(switch: str) -> str:
    return next((name for name, own in _GROUND.items() if switch in own.split()), "variants")


def rows_for(sets: dict[str, list[Task]], switches: list[str]) -> Iterator[list[object]]:
    """Time and conflicts with it off, as a multiple of those with it on."""
    usual: dict[str, list[Cost]] = {}
    for switch in switches:
        name = _ground_of(switch)
        if name not in sets:
            continue
        if name not in usual:
            usual[name] = [cost_of(task, []) for task in sets[name]]
        pairs = []
        for task, before in zip(sets[name], usual[name], strict=True):
            off = cost_of(task, [switch])
            if off.conflicts != before.conflicts or switch in _TIMED_ALWAYS:
                pairs.append((off, cost_of(task, [])))  # again, as the machine's speed wanders
        yield [f"`{switch}`", SWITCHES[switch], f"{name}: {len(pairs)}", *_ratios(pairs)]


def _ratios(pairs: list[tuple[Cost, Cost]]) -> list[str]:
    times = [(a.seconds + _NOTICEABLE) / (b.seconds + _NOTICEABLE) for a, b in pairs] or [1]
    conflicts = [(a.conflicts + 10) / (b.conflicts + 10) for a, b in pairs] or [1]
    return [
        f"{each:.2f}" for each in (geometric_mean(times), max(times), geometric_mean(conflicts))
    ]
