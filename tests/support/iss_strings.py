"""Random constraint strings of Interactive Sudoku Solver, and our solutions of them."""

import base64
import hashlib

import puzzle_dsl

LIMIT = 300
ON_CELLS = "Thermo Renban Between Palindrome Zipper Arrow DoubleArrow CountingCircles WhiteDot BlackDot X V GreaterThan RegionSumLine AllDifferent CountDistinct Entropic EqualityCage ValueIndexing"
ON_A_NUMBER = {"Whisper": 3, "Modular": 4, "Lockout": 3, "Cage": 12, "Sum": 12, "PillArrow": 3}
ON_A_NUMBER |= {"RellikCage": 6, "Lunchbox": 4, "SumLine": 7, "SameValues": 2}
SWITCHES = "AntiKnight AntiKing AntiConsecutive StrictKropki StrictXV DisjointSets Windoku NoBoxes AntiTaxicab GlobalEntropy GlobalMod DutchFlatmates RegionSameValues Doppelganger"
OTHERS = "Given Quad LittleKiller Sandwich XSum Skyscraper Indexing Diagonal Jigsaw HiddenSkyscraper NumberedRoom FullRank FullRankTies ContainAtLeast ContainExact LookAndSay ConnectedValues EqualSum Pair PairX Binary Regex NFA Or And Replicate Var RegionSize ChaosArrow ChaosCount"
NINE_BY_NINE = ("Entropic", "GlobalEntropy", "GlobalMod", "DutchFlatmates")
NEED_NINE_VALUES = ("X", "PillArrow", "StrictKropki")  # with fewer, they seldom have a solution
NESTED = [
    "Given",
    "Thermo",
    "Cage",
    "WhiteDot",
    "Sum",
    "Arrow",
    "Renban",
    "Regex",
    "Pair",
    "Quad",
    "Whisper",
]
PATTERNS = ["1.*", "(12|[34])+", ".*[^1-2]{2}.?", "(1|2|3){2,}4?", ".?(2.)*", "[1-3]{1,3}.*"]
KINDS = [*ON_CELLS.split(), *ON_A_NUMBER, *SWITCHES.split(), *OTHERS.split()]


def path(rng, size, length):
    """A king's walk, which may cross itself or close."""
    cells = [(rng.randint(1, size), rng.randint(1, size))]
    may_repeat = rng.random() < 0.3
    for _ in range(length - 1):
        row, column = cells[-1]
        steps = [(row + r, column + c) for r in (-1, 0, 1) for c in (-1, 0, 1) if r or c]
        steps = [cell for cell in steps if 1 <= min(cell) <= max(cell) <= size]
        cells.append(rng.choice([c for c in steps if may_repeat or c not in cells] or steps))
    return [f"R{row}C{column}" for row, column in cells]


def encoded(data):
    return base64.urlsafe_b64encode(data).decode().rstrip("=")


def symmetric(rng, size):
    total = rng.randint(2, size)
    bits = "".join(str(int(a + b != total)) for a in range(size) for b in range(size))
    sixes = [int(bits[at : at + 6][::-1], 2) for at in range(0, len(bits), 6)]
    return "".join(encoded(bytes([six << 2]))[0] for six in sixes)


def automaton(rng):
    """Of four states and eight symbols, with twelve random moves from each state."""
    bits = "00" "0001" "0111" "01" "10" + rng.choice("01") + "0100"  # fmt: skip
    for _ in range(4):
        bits += "1100" + "".join(f"{rng.randrange(7):03b}{rng.randrange(4):02b}" for _ in range(12))
    return encoded(int(bits.ljust(280, "0"), 2).to_bytes(35))


def constraint(rng, kind, size):
    cells = path(rng, size, rng.randint(1, 6))
    if kind in ("CountingCircles", "CountDistinct"):  # on a repeated cell it runs out of memory
        cells = sorted(set(cells))
    if kind in ("Or", "And", "Replicate"):
        outside = [] if kind == "Replicate" else ["XSum", "Skyscraper", "Sandwich", "Or"]
        parts = [
            constraint(rng, rng.choice(NESTED + outside), max(3, size - 1))
            for _ in range(rng.randint(1, 2))
        ]
        places = f"~{rng.choice('BDRx')}"
        return f".{kind}{places if kind == 'Replicate' else ''}{''.join(parts)}.End"
    if kind == "Var":
        rule = rng.choice(["Thermo", "Arrow", "Renban", "Sum~7", "Cage~6", "Palindrome"])
        return f".Var~A~~{rng.choice(['2', '1x2'])}.{rule}~VA1~{cells[0]}~VA2.GreaterThan~VA2~VA1"
    if kind.startswith("Chaos"):
        return f".ChaosConstruction.NoBoxes.{kind}~{cells[0]}" + rng.choice(
            ["", "~1", "~0~CC1~CC2~CC3"]
        )
    line, values = f"{rng.choice('RC')}{rng.randint(1, 2)}", range(1, size + 1)
    arguments = {
        "Given": [f"{cell}_" + "_".join(map(str, rng.sample(values, 2))) for cell in cells[:2]],
        "Quad": [f"R{rng.randint(1, 2)}C2", *rng.choices(values, k=rng.randint(1, 3))],
        "LittleKiller": [rng.randint(2, 10), rng.choice(["R1C2", "R2C1", "R1C1", f"R{size}C2", f"R2C{size}", f"R1C{size}"])],
        "Sandwich": [rng.choice([0, 2, 3, 5]), line],
        "XSum": [line, *rng.choices(["", 1, 3, 5, 6, 8, 10], k=2)],
        "Skyscraper": [line, *rng.choices(["", 1, 2, 3], k=2)],
        "Indexing": [rng.choice("RC"), *cells[:2]],
        "HiddenSkyscraper": [line, *rng.choices(["", 1, 2, 3], k=2)],
        "NumberedRoom": [line, *rng.choices(["", 1, 2, 3], k=2)],
        "FullRank": [line, *rng.choices(["", 1, 2, 6, 7, 11], k=2)],
        "FullRankTies": [rng.choice(["none", "any", "only-unclued"]) + f".FullRank~{line}~{rng.randint(1, 8)}~"],
        "ContainAtLeast": [rng.choice(["1", "1_2", "2_2"]), *dict.fromkeys(cells)],
        "ContainExact": [rng.choice(["1", "1_2", "2_2"]), *dict.fromkeys(cells)],
        "LookAndSay": [rng.choice(["11", "2103", "0112"]), *dict.fromkeys(cells)],
        "ConnectedValues": ["", rng.choice(["1_2", "1_2_3", "2_3_4"])],
        "EqualSum": [*cells, "-", *path(rng, size, len(cells))],
        "Pair": [rng.choice(["sz_-", "2Wa", "-_-_9"]), "_name", *cells, "", *path(rng, size, 2)],
        "PairX": [symmetric(rng, size), "_", *dict.fromkeys(cells)],
        "Binary": [rng.choice(["sz_-", "-_-_9"]), "_", *cells],
        "Regex": [encoded(rng.choice(PATTERNS).encode()), *dict.fromkeys(cells)],
        "NFA": [automaton(rng), "_", *dict.fromkeys(cells), *rng.choice([[], ["-", "R4C4"]])],
        "RegionSize": [rng.choice([4, 6])],
        "Diagonal": [rng.choice([1, -1])],
        "Jigsaw": [rng.choice(["0011001122222222", "0001011122232333", "0000111111111111"])],
    }  # fmt: skip
    arguments |= {name: [rng.randint(0, most), *cells] for name, most in ON_A_NUMBER.items()}
    arguments |= dict.fromkeys(ON_CELLS.split(), cells) | {name: [] for name in SWITCHES.split()}
    return "~".join(map(str, [f".{kind}".replace("Given", ""), *arguments[kind]]))


def string(ask, rng, kind):
    if kind in ("Jigsaw", "ChaosArrow", "ChaosCount", "Doppelganger", *NEED_NINE_VALUES):
        size = 4
    else:
        size = 9 if kind in NINE_BY_NINE else rng.choice([4, 4, 5, 6])
    kinds = [kind, *rng.choices([kind, rng.choice(KINDS)], k=rng.choice([0, 1, 1, 2]))]
    # With values from 0 it loses solutions of a sandwich, such as 3 1 2 0 for a sum of 3.
    is_from_0 = rng.random() < 0.25 and "Sandwich" not in kinds
    shape = f".Shape~{size}x{size}" + (f"~0-{size - 1}" if is_from_0 else "")
    if kind == "Doppelganger":
        shape = ".Shape~4x4~0-4"
    elif kind in NEED_NINE_VALUES:
        shape = ".Shape~4x4~9"
    elif kind == "RegionSameValues" or (size == 4 and rng.random() < 0.3):
        shape = f".Shape~{size}x{size}~{size + 1}"
    text = shape + "".join(constraint(rng, each, size) for each in kinds)
    for first in ask(text=text, limit=1) or []:  # so that all solutions can be listed
        is_loose = "Chaos" in text or shape[-1] == "5" or "Dopp" in text
        usual = {4: 4 if is_loose else 0, 5: 7, 6: 12, 9: 45}[size]
        count = 13 if kind in NEED_NINE_VALUES else usual
        given = rng.sample(range(size * size), count)
        text += "." + "".join(f"~R{at // size + 1}C{at % size + 1}_{first[at]}" for at in given)
    return text


def ours(text, limit, seconds=5):
    try:
        puzzle = puzzle_dsl.loads(text, format="iss")
    except puzzle_dsl.PuzzleError:
        return None
    result = puzzle.solve(limit=limit, time_limit=seconds)
    grids = [[value for row in each["grid"] for value in row] for each in result.solutions]
    return None if result.status == "unknown" else grids


def summary(grids, cells):
    """Their number and, unless the limit cut them short, a digest of their first cells."""
    if len(grids) == LIMIT:
        return [LIMIT]
    listed = str(sorted(grid[:cells] for grid in grids))
    return [len(grids), hashlib.sha256(listed.encode()).hexdigest()[:10]]
