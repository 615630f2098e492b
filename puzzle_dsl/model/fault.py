"""An error in a puzzle, on its way out of the compiler, gathering its place as it goes."""

from __future__ import annotations

from collections.abc import Iterable

from puzzle_dsl.base.errors import ErrorCode, PuzzleError
from puzzle_dsl.base.phrases import plural
from puzzle_dsl.model.place import Place, Source

_LONGEST_QUOTE = 40


class Fault(Exception):
    """Bad input, not yet located in a file. `report` makes a `PuzzleError` of it."""

    def __init__(
        self,
        message: str,
        place: Place | None = None,
        code: ErrorCode = ErrorCode.OTHER,
        name: str = "",
    ) -> None:
        super().__init__(message)
        self.code = code
        self.name = name  # the one that is unknown, with `ErrorCode.UNKNOWN_NAME`
        self.message = message
        self.place = place
        self.rule_place: Place | None = None
        self.note = ""

    def passing(self, place: Place) -> Fault:
        """Take this place if there is none yet, or if it is the first that the user wrote."""
        if self.place is None:
            self.place = place
        elif self.place.is_in_library() and not place.is_in_library():
            self.rule_place, self.place = self.place, place
        return self

    def report(self, own: Source) -> PuzzleError:
        place = self.place or Place(None, 1, 1)
        note = self.note
        if self.rule_place is not None:
            file, line, _ = self.rule_place.locate(own)
            note = f"the rule is at {file}:{line}; 'puzzle-dsl rules {file[:-4]}' shows it"
        is_translated = (place.source or own).origins is not None
        excerpt = "" if is_translated else place.line_text(own)
        error = PuzzleError(self.message, *place.locate(own), excerpt, note)
        error._code, error._name = self.code, self.name
        return error


def quoted(text: str) -> str:
    return f"'{text}'" if len(text) <= _LONGEST_QUOTE else f"'{text[:_LONGEST_QUOTE]}...'"


def suggestion(typed: str, known: Iterable[str]) -> str:
    """The end of a message that offers the nearest known name, if one is near."""
    from difflib import get_close_matches

    by_lower = {name.lower(): name for name in known}
    matches = get_close_matches(typed.lower()[:_LONGEST_QUOTE], by_lower, n=1, cutoff=0.7)
    return f"; did you mean '{by_lower[matches[0]]}'?" if matches else ""


class NotSquare(Fault):
    """The fault of rules that ask for the size of a picture that is most likely not finished."""

    def __init__(self, height: int, width: int, place: Place | None = None) -> None:
        drawn, lack = f"{height} by {width}", missing_lines((height, width), max(height, width))
        advice = f"if none is, say 'size {drawn}'"
        super().__init__(f"the picture is {drawn}, so for a square {lack}; {advice}", place)


def missing_lines(drawn: tuple[int, int], wanted: int) -> str:
    count, noun = wanted - min(drawn), "row" if drawn[0] < drawn[1] else "column"
    return f"{plural(count, noun)} {'is' if count == 1 else 'are'} missing"
