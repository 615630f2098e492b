"""The benchmark. It prints the tables of docs/speed.md, and can draw a plot."""

from __future__ import annotations

import argparse
import gc
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from pathlib import Path
from statistics import geometric_mean, mean

import ablation
import cliffs
import grades
import growth
import hard_variants
import hunt
import kinds_race
import made_drafts
import natural
import optimisation
import pencil_races
import pencil_urls
import setter_race
import tatham
import tdoku
from kinds import KINDS
from public_data import DATA
from race import Race, Timing, made_races, public_races, run_race, time_specialist
from rivals import RIVALS
from squares import Square
from workloads import all_workloads, seconds_in_a_file

import puzzle_dsl
from puzzle_dsl.base.switches import SWITCHED_OFF, SWITCHES

PARTS = (
    "races",
    "drafts",
    "hard",
    "pencil",
    "cliffs",
    "natural",
    "hunt",
    "growth",
    "workloads",
    "kinds",
    "optimisation",
    "questions",
    "grades",
    "switches",
)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in chain([header, ["---"] * len(header)], rows):
        print("|", " | ".join(map(str, row)), "|", flush=True)
    print(flush=True)


def milliseconds(seconds: float) -> str:
    return f"{seconds * 1000:.3g}" if seconds < 1 else f"{seconds * 1000:,.0f}"


def rival_cell(timing: Timing | None) -> str:
    if timing is None:
        return "not installed"
    total = f"{'> ' if timing.time_outs else ''}{milliseconds(timing.mean)}"
    return f"{total} ({milliseconds(timing.search_seconds / timing.puzzles)})"


def report_races(races: list[Race]) -> None:
    rows = []
    for race in races:
        native = race.timings["native"]
        searching = min(race.timings[name].search_seconds for name in ("CaDiCaL", "CP-SAT"))
        ratios = f"**{race.ratio():.1f}×**", f"{searching / native.seconds:.1f}×"
        time = ("> " if native.time_outs else "") + milliseconds(native.mean)
        rows.append((race.name, len(race.puzzles), time, *ratios))
    table(("set", "puzzles", "native, ms", "lead", "lead over search alone"), rows)
    table(
        ("set", *RIVALS), [(r.name, *[rival_cell(r.timings.get(n)) for n in RIVALS]) for r in races]
    )
    pairs = (("sat", "CaDiCaL"), ("cpsat", "CP-SAT"))
    table(
        ("set", *[f"`{ours}` ÷ {theirs}" for ours, theirs in pairs]),
        [
            (race.name, *[f"{race.timings[a].mean / race.timings[b].mean:.2f}" for a, b in pairs])
            for race in races
        ],
    )


def report_tdoku(races: list[Race], library: str) -> None:
    solve, rows = tdoku.load(library), []
    for race in races:
        if all(square.boxes and square.n == 9 for square in race.puzzles):
            ours, theirs = seconds_in_a_file(race.puzzles), time_specialist(race, solve)
            SWITCHED_OFF.add("bitboards")
            general = time_specialist(race, by_the_engine)
            SWITCHED_OFF.remove("bitboards")
            times = map(milliseconds, (ours, theirs))
            rows.append((race.name, *times, f"{ours / theirs:.1f}", milliseconds(general)))
    table(("set", "native, ms", "tdoku, ms", "native ÷ tdoku", "the general engine, ms"), rows)


def by_the_engine(square: Square, limit: int, seconds: float) -> tuple[int, float]:
    result = puzzle_dsl.loads(square.as_line()).count(limit, time_limit=seconds)
    return result.count, result.stats["seconds"]


def variants_table(first_column: str, sets: dict[str, list[hard_variants.Entry]]) -> None:
    """Print geometric means, with the time-outs in brackets, and totals."""

    def average(seconds: list[float]) -> str:
        late = sum(each >= hard_variants.SECONDS for each in seconds)
        return milliseconds(geometric_mean(seconds)) + (f" ({late})" if late else "")

    def row(name: str, entries: list[hard_variants.Entry]) -> list[object]:
        ours, runs = [e.seconds for e in entries], [e.rival for e in entries if e.rival]
        if not runs:
            return [name, len(ours), average(ours), "", "", "", f"{sum(ours):.2f}", ""]
        theirs, search = [run.seconds for run in runs], [run.search for run in runs]
        ratios = [f"{geometric_mean(ours) / geometric_mean(s):.2f}" for s in (theirs, search)]
        totals = [f"{sum(seconds):.2f}" for seconds in (ours, theirs)]
        return [name, len(ours), average(ours), average(theirs), *ratios, *totals]

    times = ("native, ms", "ISS, ms", "native ÷ ISS", "÷ its search alone")
    header = (first_column, "puzzles", *times, "native in all, s", "ISS in all, s")
    table(header, [row(name, entries) for name, entries in sets.items() if entries])


def by_set(entries: list[hard_variants.Entry]) -> dict[str, list[hard_variants.Entry]]:
    return {
        name: [e for e in entries if e.set == name] for name in sorted({e.set for e in entries})
    }


def report_hard_variants(iss: Path | None, is_wanted: Callable[[str], bool]) -> None:
    puzzles = [each for each in hard_variants.records() if is_wanted(each["set"])]
    entries = list(hard_variants.race_variants(puzzles, iss))
    hard = [entry for entry in entries if entry.is_hard]
    variants_table("set", by_set(entries) | {"**where either needs over 100 ms**": hard})


def report_drafts(
    made: list[hard_variants.Record], iss: Path | None, is_wanted: Callable[[str], bool]
) -> None:
    sample = hard_variants.read_records(made_drafts.SAMPLE) if made_drafts.SAMPLE.exists() else []
    sample = [each for each in sample if is_wanted(each["set"])]
    entries = list(hard_variants.race_variants(made + sample, iss))
    own, sampled = entries[: len(made)], entries[len(made) :]
    variants_table("mix", by_set(own) | {"**all**": own, f"`{made_drafts.SAMPLE.name}`": sampled})


def report_cliffs() -> None:
    slow = list(cliffs.slow_puzzles())
    print(f"{len(slow)} puzzles take over 100 ms, and {sum(not x[1] for x in slow)} time out.\n")
    rows = [
        (name, milliseconds(ours) if ours else "time-out", milliseconds(theirs))
        for name, ours, theirs in slow
        if theirs and (ours or cliffs.SECONDS) > 1.5 * theirs
    ]
    table(("puzzle", "`native`, ms", "the better of `sat` and `cpsat`, ms"), rows)


def answer_cell(answer: hunt.Answer | None) -> str:
    return milliseconds(answer.seconds) if answer else "time-out"


def report_natural() -> None:
    rows = []
    for name, rules in (natural.models() | natural.most_cells() | natural.area_puzzles()).items():
        ours, *others = answers = natural.race(rules)
        best = min([each.seconds for each in others if each], default=natural.SECONDS)
        ratio = f"{'< ' * (not any(others))}{ours.seconds / best:.2f}" if ours else ""
        rows.append((name, *map(answer_cell, answers), ratio))
    table(("model", "`native`, ms", "`sat`", "`cpsat`", "`native` ÷ the better"), rows)
    table(
        ("board", "tilings", "by `any`, ms", "by flags", "plain Python", "the slower ÷ Python"),
        [
            (board, f"{count:,}", *map(milliseconds, times), f"{max(times[:-1]) / times[-1]:.2f}")
            for board, count, times in natural.tilings()
        ],
    )


def report_hunt(seed: int) -> None:
    raced = list(hunt.races(seed))
    found = [each for each in raced if each.is_cliff()]
    print(f"Seed {seed}: {len(found)} of {len(raced)}, or {len(found) / len(raced):.1%}.\n")
    table(
        ("rule set", "spelling", "`native`, ms", "the better of `sat` and `cpsat`, ms"),
        [(c.name, c.rules.spelling, answer_cell(a), answer_cell(b)) for c, a, b in found],
    )


def report_growth(figures: growth.Growth) -> None:
    def cell(seconds: float, time_outs: int, megabytes: float) -> str:
        return f"{'> ' if time_outs else ''}{milliseconds(seconds)} ms, {megabytes:.0f} MB"

    table(
        ("grid", *growth.SOLVERS),
        [
            (f"{n * n}×{n * n}, {f:.0%} given", *[cell(*figures[f, s, n]) for s in growth.SOLVERS])
            for f in growth.FRACTIONS
            for n in growth.ORDERS
        ],
    )


def report_kinds() -> None:
    rows = []
    for kind in KINDS:
        number, seconds = kinds_race.time_kind(kind)
        lead = min(seconds["sat"], seconds["cpsat"]) / seconds["native"]
        rows.append((kind, number, *map(milliseconds, seconds.values()), f"**{lead:.1f}×**"))
    table(("kind", "puzzles", *[f"`{name}`, ms" for name in kinds_race.BACKENDS], "lead"), rows)


def report_optimisation(seed: int) -> None:
    rows = []
    for name, runs in optimisation.race(seed):
        cells = [milliseconds(s) if r.optimal else f"not proved ({r.objective})" for s, r in runs]
        ratio = runs[0][0] / min(seconds for seconds, _ in runs[1:])
        best = next((result.objective for _, result in runs if result.optimal), "")
        rows.append((name, best, *cells, f"{'> ' * (not runs[0][1].optimal)}{ratio:.2f}"))
    solvers = ("native, ms", "CP-SAT, 1 worker", "8 workers", "native ÷ the faster")
    table(("problem", "optimum", *solvers), rows)


def report_questions(seed: int) -> None:
    def ours(seconds: list[float]) -> str:
        return f"{milliseconds(mean(seconds))} ({milliseconds(max(seconds))})"

    rows = [
        (
            question,
            puzzles,
            ours(own),
            milliseconds(mean(rival)),
            f"**{sum(rival) / sum(own):.0f}×**",
        )
        for question, puzzles, (own, rival) in setter_race.questions(seed)
    ]
    for grade in ("hard", "expert"):
        rows.append(
            ("`explain`", f"Sudoku, {grade}", ours(setter_race.time_explain(grade, seed)), "", "")
        )
    rows.append(("`generate`", "a minimal Sudoku", ours(setter_race.time_generate(seed)), "", ""))
    table(("question", "9×9 puzzles", "native, ms (slowest)", "CP-SAT, ms", "lead"), rows)


def draw(races: list[Race], figures: growth.Growth, path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(11, 4.6), layout="constrained")
    left, right = figure.subplots(1, 2, width_ratios=(3, 2))
    for solver, marker in zip(growth.SOLVERS, "os^", strict=True):
        times = [race.timings[solver].mean * 1000 for race in races]
        (points,) = left.plot(times, [race.name for race in races], marker, label=solver)
        for fraction, dashes in zip(growth.FRACTIONS, ("-", "--"), strict=True):
            times = [figures[fraction, solver, order][0] * 1000 for order in growth.ORDERS]
            sides = [f"{order**2}×{order**2}" for order in growth.ORDERS]
            right.plot(sides, times, marker + dashes, color=points.get_color())
    left.set(xscale="log", xlabel="milliseconds a puzzle", title="Each set")
    left.invert_yaxis()
    left.legend()
    right.set(yscale="log", ylabel="milliseconds", title="Sudoku: 20% given, and 60% (dashed)")
    for axes in (left, right):
        axes.grid(alpha=0.3)
    figure.savefig(path, dpi=100)


def report_pencil_kinds(entrants: Iterable[pencil_urls.Entrant], cspuz: str | None) -> None:
    raced = list(pencil_races.race_kinds(entrants, cspuz))
    sets: dict[str, list[pencil_races.Times]] = defaultdict(list)
    for puzzle, times in raced:
        sets[puzzle.kind].append(times)
    for puzzle, times in raced:
        sets[f"*{puzzle.source}*"].append(times)
    sets["**all**"] = [times for _, times in raced]
    ratios = ("÷ cspuz_core", "where either needs over 100 ms", "÷ puzzlekit")
    rows = [pencil_races.row_for(name, times) for name, times in sets.items() if times]
    table(("kind", "puzzles", "median, ms", "slowest, ms", *ratios), rows)


def parsed_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=(*PARTS, "make-drafts"), help="run one part")
    parser.add_argument(
        "--set",
        metavar="TEXT",
        action="append",
        help="in races, drafts, hard and pencil: only the sets with this in their names",
    )
    parser.add_argument("--drafts", metavar="N", type=int, default=4, help="how many of each mix")
    parser.add_argument(
        "--keep-drafts", metavar="FILE", type=Path, help="read drafts here, and add new ones"
    )
    parser.add_argument("--seed", type=int, default=0, help="for the puzzles that it makes")
    parser.add_argument("--plot", metavar="FILE", help="needs the races and the growth")
    parser.add_argument("--iss", metavar="DIR", type=Path, help="a checkout of that solver")
    parser.add_argument("--tdoku", metavar="FILE", help="that solver's shared library")
    parser.add_argument("--cspuz", metavar="FILE", help="the program run_solver of cspuz_core")
    parser.add_argument(
        "--off", choices=SWITCHES, action="append", help="switch this heuristic or inference off"
    )
    arguments = parser.parse_args()
    if arguments.plot and arguments.only:
        parser.error("--plot needs the whole run")
    if arguments.only == "make-drafts" and not arguments.keep_drafts:
        parser.error("make-drafts needs --keep-drafts")
    for backend in ("native", "sat", "cpsat"):  # imports are left out of the times
        if not puzzle_dsl.loads("use sudoku\nsize 4").solve(backend).stats["compiled"]:
            parser.error("the engine is not compiled")
    return arguments


def main() -> None:
    def is_wanted(name: str) -> bool:
        return any(text in name for text in arguments.set or [""])

    arguments = parsed_arguments()
    gc.freeze()
    parts = [arguments.only] if arguments.only else PARTS
    if "switches" in parts:
        switches = arguments.off or list(SWITCHES)
        sets = ablation.sets_for(arguments.seed, switches, arguments.keep_drafts)
        header = ("off", "what", "puzzles changed", "time", "at worst", "conflicts")
        table(header, ablation.rows_for(sets, switches))
    SWITCHED_OFF.update(arguments.off or [])
    if "races" in parts:
        races = [*(public_races() if DATA.is_dir() else []), *made_races(arguments.seed)]
        races = [race for race in races if is_wanted(race.name)]
        for race in races:
            run_race(race, ["native", "sat", "cpsat"])
        report_races(races)
        if arguments.tdoku:
            report_tdoku(races, arguments.tdoku)
    if "drafts" in parts or "make-drafts" in parts:
        mixes, number = filter(is_wanted, made_drafts.MIXES), arguments.drafts
        made = made_drafts.records(
            mixes, arguments.seed, number, arguments.iss, arguments.keep_drafts
        )
        if "drafts" in parts:
            report_drafts(made, arguments.iss, is_wanted)
    if "hard" in parts and DATA.is_dir():
        report_hard_variants(arguments.iss, is_wanted)
    if "pencil" in parts:
        report_pencil_kinds(pencil_urls.entrants(arguments.seed, is_wanted), arguments.cspuz)
    if "cliffs" in parts and DATA.is_dir():
        report_cliffs()
    if "natural" in parts:
        report_natural()
    if "hunt" in parts:
        report_hunt(arguments.seed)
    if "growth" in parts:
        figures = growth.measure_growth()
        report_growth(figures)
    if arguments.plot:
        draw(races, figures, arguments.plot)
    if "workloads" in parts:
        table(("workload", "figure"), all_workloads())
    if "kinds" in parts and DATA.is_dir():
        report_kinds()
    if "optimisation" in parts:
        report_optimisation(arguments.seed)
    if "questions" in parts:
        report_questions(arguments.seed)
    if "grades" in parts and tatham.IS_INSTALLED:
        table(("game", "its level", *grades.GRADES), grades.grade_rows(arguments.seed))


if __name__ == "__main__":
    main()
