"""A player's entries, put to the page's routes and to the script of a file to play in."""

import json
import re
from base64 import b64decode
from functools import cached_property

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.backends.interface import Options
from puzzle_dsl.web.asked import Asked
from puzzle_dsl.web.questions import QUESTIONS
from puzzle_dsl.web.standalone import to_html

_JUDGE = """async json => {
    const [{ judge }, [puzzle, positions]] = [await import("./judge.js"), JSON.parse(json)];
    const reports = positions.map((entries) => judge(puzzle, new Map(entries)));
    return JSON.stringify(reports.map((report) => [report.finished, report.other_mistakes.length]));
}"""


class Game:
    """A position is a dict from variables to values."""

    def __init__(self, text):
        self.puzzle = puzzle_dsl.loads(text)
        self.model = model_of(self.puzzle)
        result = self.puzzle.solve(limit=2)
        self.is_unique = bool(result.unique) and self.model.rules.objective is None
        given = {each.variable for each in self.model.givens}
        values = self.model.values_of(result.solution)
        self.answer = {v: value for v, value in enumerate(values) if v not in given}

    def position(self, **values):
        """From names such as r1c1, and second_r1c1 for a layer's cell."""
        names = [re.sub(r"\[(.*)\]", r"_\1", name) for name in self.model.rules.names]
        return {names.index(name): value for name, value in values.items()}

    def ask(self, question, position):
        settings = {"entries": json.dumps(list(position.items()))}
        return QUESTIONS[question](self.puzzle, Asked(question, "", 1, settings, None, 100))

    @cached_property
    def in_file(self):
        """What the file to play in knows of the puzzle."""
        html = to_html(self.model, Options(), False)
        return json.loads(b64decode(re.search(r'text/plain">(.*?)<', html)[1]))


class Served:
    def finished(self, game, positions):
        return [game.ask("finished", each)["finished"] for each in positions]

    def mistakes(self, game, positions):
        """How many there are in each."""
        reports = [game.ask("check", each) for each in positions]
        assert all(report["complete"] for report in reports)
        return [len(report["mistakes"] + report["other_mistakes"]) for report in reports]


class InFile:
    def __init__(self, page):
        self.page = page

    def _reports(self, game, positions):
        sent = json.dumps([game.in_file, [list(each.items()) for each in positions]])
        return json.loads(self.page.evaluate(_JUDGE, sent))

    def finished(self, game, positions):
        return [is_finished for is_finished, _ in self._reports(game, positions)]

    def mistakes(self, game, positions):
        return [count for _, count in self._reports(game, positions)]
