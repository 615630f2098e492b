"""The benchmark. It prints the tables of docs/speed.md, and can draw that page's plot."""

from __future__ import annotations

import argparse
from collections.abc import Iterable, Sequence
from statistics import mean

import grades
import growth
import kinds_race
import setter_race
import tatham
from kinds import KINDS
from public_data import DATA
from race import Race, Timing, made_races, public_races, run_race
from rivals import RIVALS
from workloads import all_workloads

import puzzle_dsl

PARTS = ("races", "growth", "workloads", "kinds", "questions", "grades")


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in [header, ["---"] * len(header), *rows]:
        print("|", " | ".join(map(str, row)), "|")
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PARTS, help="run one part")
    parser.add_argument("--seed", type=int, default=0, help="for the puzzles that it makes")
    parser.add_argument("--plot", metavar="FILE", help="needs the races and the growth")
    arguments = parser.parse_args()
    if arguments.plot and arguments.only:
        parser.error("--plot needs the whole run")
    for backend in ("native", "sat", "cpsat"):  # imports are left out of the times
        if not puzzle_dsl.loads("use sudoku\nsize 4").solve(backend).stats["compiled"]:
            parser.error("the engine is not compiled")
    parts = [arguments.only] if arguments.only else PARTS
    if "races" in parts:
        races = [*(public_races() if DATA.is_dir() else []), *made_races(arguments.seed)]
        for race in races:
            run_race(race, ["native", "sat", "cpsat"])
        report_races(races)
    if "growth" in parts:
        figures = growth.measure_growth()
        report_growth(figures)
    if arguments.plot:
        draw(races, figures, arguments.plot)
    if "workloads" in parts:
        table(("workload", "figure"), all_workloads())
    if "kinds" in parts and DATA.is_dir():
        report_kinds()
    if "questions" in parts:
        report_questions(arguments.seed)
    if "grades" in parts and tatham.IS_INSTALLED:
        table(("game", "its level", *grades.GRADES), grades.grade_rows(arguments.seed))


if __name__ == "__main__":
    main()
