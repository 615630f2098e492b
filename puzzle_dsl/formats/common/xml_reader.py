"""The base of the readers of XML."""

from __future__ import annotations

from xml.parsers import expat

from puzzle_dsl.base import limits
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.place import Place


class XmlReader:
    """A parser that limits nesting, and whose faults have their places in the text."""

    def __init__(self) -> None:
        self.parser, self.depth = expat.ParserCreate(), 0
        self.parser.StartElementHandler, self.parser.EndElementHandler = self.open, self.close
        self._skipped_lines, self._has_begun = 0, False

    def here(self) -> Place:
        line, column = self.parser.CurrentLineNumber, self.parser.CurrentColumnNumber
        return Place(None, line + self._skipped_lines, column + 1)

    def open(self, name: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        if self.depth > limits.NESTING:
            raise Fault(f"this is nested deeper than the limit of {limits.NESTING}", self.here())

    def close(self, name: str) -> None:
        self.depth -= 1

    def feed(self, text: str, is_last: bool) -> None:
        if not self._has_begun:  # the parser takes no space before the declaration
            self._skipped_lines += text.count("\n") - text.lstrip().count("\n")
            text = text.lstrip()
            self._has_begun = bool(text)
        try:
            self.parser.Parse(text, is_last)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            raise Fault(f"this is not valid XML: {cause}", self.here()) from None
