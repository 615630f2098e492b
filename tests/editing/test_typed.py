"""Characters that cannot be seen: they stay in words, mean nothing, and move no mark."""

import json
import random
import re
import subprocess
import sys

import pytest
from shortcuts import run

import puzzle_dsl
from puzzle_dsl.base.errors import printable
from puzzle_dsl.dsl.syntax.text import tidy
from puzzle_dsl.editing.formatting.files import formatted_as_typed
from puzzle_dsl.editing.typed import TypedText
from puzzle_dsl.interop.common.lz_string import unpack

FAMILY = "👨\u200d👩\u200d👧"
WORDS = [
    FAMILY,
    "می\u200cخواهم",
    "שלום\u200f!",
    "❤\ufe0f\u200d🔥",
    "🏴\U000e0067\U000e0062\U000e0073\U000e0063\U000e0074\U000e007f",
    "\u2067שלום\u2069",
    "\U0001fae8",  # newer than Python 3.11
]
IN_LATIN = ["Auf\u200clage", "a\u200bb\xadc\u2060d"]
NOISE = "\u200b\u200c\u200d\u200e\u2060\ufeff\xad\x0c"


@pytest.mark.parametrize("words", WORDS + IN_LATIN)
def test_a_title_keeps_them_in_a_link(words):
    link = puzzle_dsl.loads(f"title '{words}'\nuse sudoku\nsize 4").convert("fpuzzles", force=True)
    assert json.loads(unpack(link.strip().partition("=")[2]))["title"] == words
    data = {"title": words, "rows": [[1]], "columns": [[1]]}
    assert puzzle_dsl.loads(json.dumps(data)).count().count == 1


@pytest.mark.parametrize("words", WORDS)
def test_an_output_and_a_comment_keep_them(words):
    text = f'var x in 1..1  # {words}\noutput said = "{words}"\n'
    assert puzzle_dsl.loads(text).convert("puz") == text
    assert f"said = {words}" in run("solve", "-", stdin=text).stdout


def test_what_drives_a_terminal_is_not_printable():
    controls = [chr(code) for code in (*range(32), *range(127, 160), 0x202E, 0xDC9B, 0xFFFF)]
    assert set(printable("".join(controls))) == {" ", "\ufffd"}


@pytest.mark.parametrize("noise", NOISE)
def test_outside_words_they_mean_nothing(noise):
    text = f"""\
use latin
clue cell "{FAMILY}" (c): c == 1
let نام = "ب"
نام == "{noise}ب"
board:
    # {FAMILY} .
    . . #
    . # .
"""
    solutions = list(puzzle_dsl.loads(text.replace("\u200d", "")).solutions())
    assert solutions and all(each["grid"][0][1] == 1 for each in solutions)
    for at in range(len(text)):
        assert list(puzzle_dsl.loads(text[:at] + noise + text[at:]).solutions()) == solutions, at


@pytest.mark.parametrize("end", "\x85\u2028\u2029")
def test_a_separator_ends_a_line_unless_it_is_in_a_title(end):
    text = f"title \"a{end}b\"{end}var x in 1..3  # it's{end}x > 1  # it's{end}x < 3"
    assert puzzle_dsl.loads(text).count().count == 1
    tidied = f"title \"a{end}b\"\nvar x in 1..3  # it's\nx > 1  # it's\nx < 3\n"
    assert formatted_as_typed(text, "t.puz", "") == tidied


@pytest.mark.parametrize("words", [*WORDS, *IN_LATIN, "e\u0301\xa0!\u3000\x0c\t\u212b", "\u200b"])
def test_the_formatter_changes_no_string_and_no_comment(words):
    neat = """\
title "@"
use latin
# a\u2028# @\u2029
let names = ["@", '#@', "@#"]
for c in cells:
    require true, "@"
board:  # @
    1 # .  # see @
    # . .
    . . #
"""
    rough = re.sub(r"(title|names|require|,|1) ", r"\1 \xa0 ".replace(r"\xa0", "\xa0"), neat)
    neat, rough = (each.replace("@", words) for each in (neat, f"\n{rough}\n\n"))
    assert formatted_as_typed(rough, "t.puz", "") == neat == formatted_as_typed(neat, "t.puz", "")


def test_each_letter_is_found_where_it_was_typed():
    rng = random.Random(1)
    pieces = [*NOISE, *WORDS, *"\r\r\n\n\x85\u2028\xa0\x1a\"'#x", "e\u0301", "\u0958", 'title "']
    for _ in range(1000):
        typed = "".join(rng.choices([*pieces, "Z", "Z"], k=12))
        places = TypedText(typed)
        tidied, own = (
            [
                (at, found.start())
                for at, line in enumerate(lines)
                for found in re.finditer("Z", line)
            ]
            for lines in (tidy(typed).split("\n"), re.split("\r\n|\r|\n", typed))
        )
        assert [places.typed_place(*each) for each in tidied] == own, ascii(typed)
        assert [places.tidy_place(*each) for each in own] == tidied, ascii(typed)


class Client:
    def __init__(self, server, uri):
        self.server, self.uri = server, uri

    def send(self, method, params, **more):
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def wait_for(self, field):
        while True:
            headers = b"".join(iter(lambda: self.server.stdout.readline().strip(), b""))
            reply = json.loads(self.server.stdout.read(int(re.search(rb"\d+", headers)[0])))
            if field in reply:
                return reply[field]

    def ask(self, method, **params):
        self.send(f"textDocument/{method}", {"textDocument": {"uri": self.uri}, **params}, id=1)
        return self.wait_for("result")

    def errors_after(self, method, document, **params):
        self.send(
            f"textDocument/{method}", {"textDocument": {"uri": self.uri, **document}, **params}
        )
        while True:  # a slow check comes later, and so may that of an older version
            told = self.wait_for("params")
            if told["diagnostics"] and told["version"] == document["version"]:
                return [each["range"] for each in told["diagnostics"] if each["severity"] == 1]


def span(text, word):
    """Of the last such word, as the protocol counts."""
    lines = re.split("\r\n|\r|\n", text[: text.rindex(word)])
    line, start = len(lines) - 1, len(lines[-1].encode("utf-16-le")) // 2
    ends = {"start": start, "end": start + len(word)}
    return {name: {"line": line, "character": at} for name, at in ends.items()}


def test_the_language_server_counts_as_its_client_does(tmp_path):
    used = "# a\u2028# b\nlet\u200b far = 1\n"
    (tmp_path / "used.puz").write_text(used)
    text = (
        '\ufeffuse "used.puz"\r\r\n# a\u2028# b\x85# c\x0b\x0c\nlet\u200b\u200b gap = 2\u2029'
        f'var x in 1..3\n"{FAMILY}e\u0301\xad" == "" or\u2060 x + far > gap + zzz  '
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-Pm", "puzzle_dsl", "lsp"], **pipes) as server:
        client = Client(server, (tmp_path / "t.puz").as_uri())
        client.send("initialize", {"capabilities": {}}, id=0)
        client.wait_for("result")
        opened = {"languageId": "puz", "version": 1, "text": text}
        assert client.errors_after("didOpen", opened) == [span(text, "zzz")]
        for word, there in [("gap", span(text, "gap =")), ("far", span(used, "far"))]:
            here = span(text, word)["start"]
            assert f"let {word}" in client.ask("hover", position=here)["contents"]["value"]
            assert client.ask("definition", position=here)["range"]["start"] == there["start"]
        change = {"range": span(text, "zzz"), "text": "0"}
        assert client.errors_after("didChange", {"version": 2}, contentChanges=[change]) == []
        text = text.replace("zzz", "0")
        [edit] = client.ask("formatting", options={"tabSize": 4, "insertSpaces": True})
        assert edit["range"]["end"] == span(text, "  ")["end"]
        assert edit["newText"].endswith(f'"{FAMILY}e\u0301\xad" == "" or x + far > gap + 0\n')


def test_the_language_server_names_a_cell_of_a_later_puzzle(tmp_path):
    text = "var x in 1..2\n---\nuse latin\nboard:\n    . .\n    . 2\n"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-Pm", "puzzle_dsl", "lsp"], **pipes) as server:
        client = Client(server, (tmp_path / "t.puz").as_uri())
        client.send("initialize", {"capabilities": {}}, id=0)
        client.wait_for("result")
        assert (
            client.errors_after("didOpen", {"languageId": "puz", "version": 1, "text": text}) == []
        )
        told = client.ask("hover", position=span(text, "2")["start"])
        assert told["contents"]["value"].startswith("r2c2: ")


@pytest.mark.parametrize("words", WORDS + IN_LATIN)
@pytest.mark.parametrize("escaped", [False, True])
def test_an_imported_title_keeps_them_and_loses_only_controls(words, escaped):
    data = {"title": words + "\x1b\ufffd", "rows": [[1]], "columns": [[1]]}
    puzzle = puzzle_dsl.loads(json.dumps(data, ensure_ascii=escaped))
    assert f'title "{words}"' in puzzle.convert("puz")
