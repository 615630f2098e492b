"""Writes down what the judges that CI cannot install say of seeded boards of our own.

    PZPRJS=... ISS=... PYTHONPATH=tests/support:benchmarks .venv/bin/python tests/judges/record.py

Each variable names a checkout, and only the records of those that are named are made again. Our
solver chooses boards and proposes answers, but every verdict is the judge's.
"""

import json
import os
import random
import re
import subprocess

import iss_strings
import odd_boards
from judges import RECORDS, judge
from pzpr_boards import NAMES, accepted, boards, packed, solved
from shortcuts import EXAMPLES

import puzzle_dsl

MOST_ANSWERS = 24
# These have no plain checker in Python, so they get more boards, and large ones.
ONLY_JUDGED_HERE = [name for name in NAMES if name not in odd_boards.KINDS and name != "kropki"]


def small_boards(ask, name):
    """Every answer that the checker accepts."""
    found, wanted = {}, 24 if name in ONLY_JUDGED_HERE else 6
    for link, _ in boards(ask, NAMES[name], 4 * wanted):
        answers, open_sites = accepted(ask, link)
        if len(answers) <= MOST_ANSWERS:
            found[link] = packed(open_sites, answers)
        if len(found) == wanted:
            break
    return [[link, *record] for link, record in found.items()]


def variations(ask, link):
    yield link, puzzle_dsl.loads(link)
    for other in dict.fromkeys(ask(vary=link, seed=seed) for seed in range(1, 9)):
        try:
            yield other, puzzle_dsl.loads(other)
        except puzzle_dsl.PuzzleError:
            continue


def large_boards(ask, name):
    """Our example, and copies with one clue changed. The answers of each are near misses of others."""
    example = next(path for path in EXAMPLES if path.stem == name.replace("_", "-"))
    puzzles = dict(variations(ask, puzzle_dsl.load(example).convert("puzzlink").strip()))
    sites = {link: accepted(ask, link, among=[])[1] for link in puzzles}
    pool = set()
    for link, puzzle in puzzles.items():
        pool |= solved(NAMES[name], puzzle, sites[link], limit=2)
    rng = random.Random(name)
    for answer in rng.choices(sorted(map(sorted, pool)), k=2):  # and some with an entry left out
        pool.add(frozenset(rng.sample(answer, len(answer) - 1)))
    for link, open_sites in sites.items():
        tried = {each for each in pool if all((y, x) in open_sites for y, x, _ in each)}
        right = accepted(ask, link, among=sorted(map(sorted, tried)))[0]
        yield [link, *packed(open_sites, right, tried - right)]


def iss_boards(ask, kind):
    """Most have some solutions, and few enough to list. Strings that we refuse are left out."""
    rng, found = random.Random(kind), {}
    room = {"some": 8, "none": 2, "many": 1}
    for _ in range(60):
        text = iss_strings.string(ask, rng, kind)
        is_slow = "Chaos" in text and not text.startswith(".Shape~4")
        if is_slow or text in found or (grids := ask(text=text, limit=iss_strings.LIMIT)) is None:
            continue
        sort = {0: "none", iss_strings.LIMIT: "many"}.get(len(grids), "some")
        if room[sort] and iss_strings.ours(text, 1) is not None:
            room[sort] -= 1
            found[text] = iss_strings.summary(grids, int(re.search(r"\d+", text)[0]) ** 2)
        if not room["some"]:
            break
    return [[text, *summary] for text, summary in found.items()]


def write(name, folder, by_kind):
    """A board a line, so that a change shows."""
    commit = subprocess.check_output(["git", "-C", folder, "rev-parse", "HEAD"], text=True).strip()
    lists = [
        f'"{kind}": [\n' + ",\n".join(map(json.dumps, records)) + "]"
        for kind, records in by_kind.items()
    ]
    text = f'{{"commit": "{commit}", "boards": {{\n' + ",\n".join(lists) + "}}\n"
    (RECORDS / f"{name}.json").write_text(text)


if __name__ == "__main__":
    if folder := os.environ.get("PZPRJS"):
        with judge("pzpr_judge.js", folder) as ask:
            write("pzprjs_large", folder, {x: large_boards(ask, x) for x in ONLY_JUDGED_HERE})
            write("pzprjs_small", folder, {name: small_boards(ask, name) for name in NAMES})
    if folder := os.environ.get("ISS"):
        with judge("iss_judge.mjs", folder) as ask:
            write("iss", folder, {kind: iss_boards(ask, kind) for kind in iss_strings.KINDS})
