"""Every format that is read or written, each declared once.

Its modules are only named here, and are imported when they are needed, to keep start-up short.
"""

import importlib
from enum import Flag, auto
from functools import cache
from types import ModuleType
from typing import NamedTuple

Part = tuple[int, str]  # of a file: the number of its first line, and its text


class Trait(Flag):
    """What is true of some formats and not of others."""

    NONE = 0
    PLAIN_SUDOKU = auto()  # it cannot name its rules, so a Sudoku's are assumed
    URL = auto()  # or a like ID; one file may mix these formats
    NAMED_BY_LINE = auto()  # the output gives the line of even a file's first puzzle
    ENTRIES = auto()  # the reader may find a player's progress or the setter's answer
    REMARK = auto()  # a part may end in a remark with a player's progress
    OBJECTIVE = auto()  # a puzzle with an objective can be written
    READ_BACK = auto()  # what is written is refused unless it reads as the same puzzle
    COMPILED = auto()  # the writer gives the model's constraints, and not its text or picture
    BINARY = auto()  # the writer returns bytes


class Reader(NamedTuple):
    """A module with `parts`, which cuts a file into puzzles, and `read`, which reads one.

    A module that must know the rules in order to read has `read_under` instead.
    """

    module: str
    title: str  # for a message
    details: str = ""  # for the manual
    puzzles: str = "many"  # in a file, for the manual


class Writer(NamedTuple):
    """A module with a function `to_<format>`."""

    module: str
    gives: str  # for the manual
    takes: tuple[str, ...] = ()  # after the model; `convert` has the choices
    refusal: str = ""  # the error if what is written does not read back, where one cause fits all


class Format(NamedTuple):
    reader: Reader | None = None
    writer: Writer | None = None
    traits: Trait = Trait.NONE
    line_sign: str = ""  # the pattern of a line that is a whole puzzle
    opening_sign: str = ""  # the pattern of a line near the top of a file
    json_test: str = ""  # the reader's function that knows this format's data in any JSON file
    line_hints: tuple[str, ...] = ("",)  # a line with the sign has one, which is quicker to see


_A_LINE = "one a line"
_A_URL = "[a link](links.md#publishing)"
# By the name that --format and --to take. Their signs are tried in this order.
FORMATS = {
    "puz": Format(
        Reader("", ".puz", "[our language](language.md)", "many, between lines of `---`"),
        Writer("drawing.text.puz", "a tidy file with the same solutions"),
        Trait.OBJECTIVE,
    ),
    "line": Format(
        Reader("formats.sudoku.line", "a Sudoku on one line", "[many forms](#sudoku)", _A_LINE),
        Writer(
            "formats.sudoku.line_writer",
            "a plain Sudoku on one line",
            refusal="a line holds only a plain Sudoku of up to 25 by 25; "
            "this puzzle's other rules, clues or symbols would be lost",
        ),
        Trait.PLAIN_SUDOKU | Trait.NAMED_BY_LINE | Trait.REMARK | Trait.READ_BACK,
    ),
    "grid": Format(
        Reader("formats.sudoku.grid", "a Sudoku in rows", "[many layouts](#sudoku)"),
        traits=Trait.PLAIN_SUDOKU | Trait.REMARK,
    ),
    "array": Format(
        Reader("formats.sudoku.array", "a Sudoku as an array", "in C, Python or a like language"),
        traits=Trait.PLAIN_SUDOKU,
    ),
    "json": Format(
        Reader(
            "formats.json_data",
            "JSON",
            "[any puzzle](#json-for-a-data-set), or a Sudoku's [rows](#sudoku)",
            "a list, or one a line",
        ),
        Writer("formats.dataset.writer", "[an object on one line](#json-for-a-data-set)"),
        Trait.PLAIN_SUDOKU | Trait.ENTRIES | Trait.OBJECTIVE,
    ),
    "puzzlink": Format(
        Reader("interop.puzzlink.reader", "puzz.link", "links, mirrors' too", _A_LINE),
        Writer("interop.puzzlink.writer", "[a link](#puzzlink)"),
        Trait.URL | Trait.NAMED_BY_LINE,
        r"(?i)[\s\"<]*(\S*(puzz\.link|pzv\.jp|pzpr|pzplus)\S*\?"
        r"|\S+/p(\.html)?\?(?=[a-z][\w+-]*/\S*[0-9]/))",
        line_hints=("?",),
    ),
    "sudokumaker": Format(
        Reader("interop.sudokumaker.reader", "Sudoku Maker", "links and saved JSON", _A_LINE),
        Writer("interop.sudokumaker.writer", _A_URL),
        Trait.URL | Trait.ENTRIES | Trait.READ_BACK,
        r"[\s\"<]*(\S*sudokumaker\.app/|N4IgZg9gTgtghgFwGoFMoGcCWEB2I)",
        line_hints=("/", "N4Ig"),
        json_test="is_puzzle",
    ),
    "penpa": Format(
        Reader("interop.penpa.reader", "Penpa+", "links, on a grid of squares", _A_LINE),
        Writer("interop.penpa.writer", _A_URL, ("find_answer",)),
        Trait.URL | Trait.ENTRIES,
        r"[\s\"<]*(\S*(penpa-edit|penpa-plus)|(\S*[#?])?m=(solve|edit)&p=)",
        line_hints=("penpa", "&"),
    ),
    "sudokupad": Format(
        Reader("interop.sudokupad.reader", "SudokuPad", "links and JSON, Sudocle's too", _A_LINE),
        Writer("interop.sudokupad.writer", _A_URL, ("find_answer", "seconds")),
        Trait.URL | Trait.ENTRIES,
        r"[\s\"<]*(\S*(sudokupad\.[\w.]+|crackingthecryptic\.com|sudocle[\w.-]*)/"
        r"|(\S*[/=?])?(fpuz|scl|ctc)=?(N[4-7][\w+/%-]{20}|\{\w+:))",
        line_hints=("/", "fpuz", "scl", "ctc"),
        json_test="is_puzzle",
    ),
    "fpuzzles": Format(
        Reader("interop.fpuzzles.reader", "f-puzzles", "JSON, and links that carry it", _A_LINE),
        Writer("interop.fpuzzles.writer", _A_URL),
        Trait.URL | Trait.ENTRIES | Trait.READ_BACK,
        r"[\s\"]*(\S*f-puzzles\.com/|(fpuzzles)?N4Ig)",
        line_hints=("/", "N4Ig"),
        json_test="is_puzzle",
    ),
    "iss": Format(
        Reader("interop.iss.reader", "Interactive Sudoku Solver", "strings and links", _A_LINE),
        traits=Trait.URL,
        line_sign=r"[\s\"]*(\.[.\s]{0,3}(~\s*[Rr][0-9a-gA-G][Cc]|(X|V|XSum|NFA)\s*~|Or\s*\."
        r"|[A-Z][a-z][A-Za-z]+\s*(~|\.[.\s]*([A-Z~]|$)|$))"
        r"|\S*[?&]q=(\.|%2E)|\S*Interactive-Sudoku-Solver)",
    ),
    "sumocue": Format(
        Reader("interop.sumocue", "SumoCue's strings", "killer and jigsaw", _A_LINE),
        line_sign=r"[\s\"]*([0-9]+x[0-9]+:[a-z]*:k:|SumoCueV1)",
    ),
    "tatham": Format(
        Reader("interop.tatham.reader", "Simon Tatham's games", "IDs, links and saved games"),
        traits=Trait.URL | Trait.NAMED_BY_LINE | Trait.ENTRIES,
        line_sign=r"[\s\"]*((\S*\.html#)?[0-9]+(x[0-9]+)?[a-zLS0-9]*(:|%3A|#)"
        r"([^\s:#]{4,}|(?<=:)[0-9]?[a-zA-Z]\w{0,2})"
        # A tiny description needs more to tell it from a title: a page, a flag or a tiny grid.
        r"|(\S*\.html#[0-9]\w*|[0-9]+x[0-9]+[a-z]\w*)(:|%3A)\w{0,3}"
        r"|[0-9]+x[0-9]+:[0-9]{2}[a-z]|[1-3]x[1-3]:\w{1,3})\s*$",
        opening_sign="SAVEFILE:",
    ),
    "pzprv3": Format(
        Reader("interop.puzzlink.saved", "puzz.link's saved files", "with the player's progress"),
        traits=Trait.ENTRIES,
        opening_sign=r"\s*pzprv3",
    ),
    "non": Format(Reader("interop.nonograms.non", "a nonogram as .non", "Steve Simpson's format")),
    "nonogram": Format(
        Reader("interop.nonograms.lists", "a nonogram as .g, .mk, .nin or JSON", puzzles="one"),
        json_test="is_json",
    ),
    "webpbn": Format(
        Reader("interop.nonograms.webpbn", "webpbn's XML", "nonograms"),
        opening_sign=r".*<(puzzleset|puzzle\s+type|!DOCTYPE\s+(pbn|puzzleset))\b",
    ),
    "opensudoku": Format(
        Reader("formats.sudoku.opensudoku", "OpenSudoku's XML", "the app's own exports too"),
        opening_sign=r"\s*(<\?xml[^>]*>\s*)?<([a-zA-Z]|!D)",
    ),
    "wroclaw": Format(
        Reader("interop.wroclaw", "the Wrocław course's files", "Futoshiki and Skyscrapers", "one"),
        opening_sign=r"(?i)[\s\"]*(START:|[GDLP]\"?([;,\t ]\"?[0-9]+\"?){2,}[;,\s]*$)",
    ),
    "svg": Format(None, Writer("drawing.svg.picture", "the puzzle, to print"), Trait.OBJECTIVE),
    "pdf": Format(
        writer=Writer("formats.pictures", "[a page](setting.md#print-them)", ("paper",)),
        traits=Trait.OBJECTIVE | Trait.BINARY,
    ),
    "png": Format(None, Writer("formats.pictures", "a picture"), Trait.OBJECTIVE | Trait.BINARY),
    "html": Format(
        writer=Writer("web.standalone", "[a file to play in](page.md#share)", ("options", "force")),
        traits=Trait.OBJECTIVE,
    ),
    "constraints": Format(
        writer=Writer("formats.constraints", "[the compiled model](editors.md#a-look-inside)"),
        traits=Trait.OBJECTIVE | Trait.COMPILED,
    ),
    "dimacs": Format(None, Writer("formats.dimacs", "CNF, for a SAT solver"), Trait.COMPILED),
    "minizinc": Format(
        None, Writer("formats.minizinc", "a MiniZinc model"), Trait.OBJECTIVE | Trait.COMPILED
    ),
}
READERS = {name: each.reader for name, each in FORMATS.items() if each.reader}
WRITERS = {name: each.writer for name, each in FORMATS.items() if each.writer}

# What --rules takes besides the library's names, with the kind that each stands for.
TATHAMS_GAMES = {
    "solo": "sudoku",
    "unequal": "futoshiki",
    "towers": "skyscrapers",
    "keen": "kenken",
    "pattern": "nonogram",
    "bridges": "hashi",
    "filling": "fillomino",
    "lightup": "akari",
    "light-up": "akari",
    "loopy": "slitherlink",
    "pearl": "masyu",
    "range": "kurodoko",
    "rect": "shikaku",
    "rectangles": "shikaku",
    "singles": "hitori",
    "slant": "gokigen",
    "unruly": "binairo",
}


def has_trait(name: str, trait: Trait) -> bool:
    return name in FORMATS and FORMATS[name].traits._value_ & trait._value_ == trait._value_


def load(module: str) -> ModuleType:
    return importlib.import_module(f"puzzle_dsl.{module}")


@cache
def reader(name: str) -> ModuleType:
    return load(READERS[name].module)
