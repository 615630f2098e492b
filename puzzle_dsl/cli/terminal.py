"""Standard output and standard error, written so that Ctrl-C never cuts a result in half."""

from __future__ import annotations

import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from time import perf_counter
from types import FrameType
from typing import Any

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.drawing.text.signs import Style
from puzzle_dsl.dsl.syntax.text import error_handler
from puzzle_dsl.runs.status import INTERRUPTED, UNANSWERED

_SECONDS_BEFORE_PROGRESS = 0.5
_MOST_HELD = 200  # results


def drawing_style() -> Style:
    may_colour = not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    return Style(may_colour and sys.stdout.isatty(), _is_unicode())


def _is_unicode() -> bool:
    return (sys.stdout.encoding or "").lower().startswith("utf")


def fit_for_output(puz: str, folder: str) -> str:
    """The .puz text in signs that the output has. It is refused if it becomes another puzzle."""
    if puz.isascii() or _is_unicode():
        return puz
    from puzzle_dsl.drawing.plain_signs import in_plain_signs
    from puzzle_dsl.formats.entries import Entry
    from puzzle_dsl.formats.read_back import difference

    for text in (in_plain_signs(puz), puz):
        with suppress(PuzzleError, UnicodeError):
            saved = text.encode(sys.stdout.encoding).decode("utf-8", error_handler("utf-8"))
            models = [Entry("", folder, 1, 1, each).compile({}) for each in (puz, saved)]
            if saved == text and not difference(*models):
                return text
    raise PuzzleError(
        f"the output's encoding, {sys.stdout.encoding}, lacks a sign of this puzzle; "
        "set PYTHONIOENCODING=utf-8"
    )


def _encoded(text: str) -> bytes:
    if text.isascii() or _is_unicode():
        return text.encode(sys.stdout.encoding, "backslashreplace")
    if text.startswith(("<svg", "<?xml")):
        return text.encode("ascii", "xmlcharrefreplace")
    from puzzle_dsl.drawing.plain_signs import in_plain_signs

    lacking = {sign for sign in set(text) if not sign.encode(sys.stdout.encoding, "ignore")}
    plain = "".join(in_plain_signs(sign) if sign in lacking else sign for sign in text)
    return plain.encode(sys.stdout.encoding, "backslashreplace")


def _write_whole(text: str) -> None:
    """Write all of the text. Python's text layer drops the rest of a write that a signal cuts."""
    data = _encoded(text.replace("\n", os.linesep))
    while data:
        data = data[sys.stdout.buffer.write(data) or 0 :]
    sys.stdout.buffer.flush()


class Terminal:
    """The output of a command, with its exit status, its progress bar and its hold on Ctrl-C."""

    def __init__(self) -> None:
        self.status = 0
        self.done = 0  # puzzles whose results have been printed
        self.estimate_total: Callable[[], int | None] | None = None  # if there is to be a bar
        self.may_hold = False  # only if no program waits for an answer before it asks again
        self._held: list[str] = []
        self._bar: Any = None
        self._started = perf_counter()
        self._writing_depth = 0
        self._is_interrupted = False
        self._old_handler: Any = None

    def __enter__(self) -> Terminal:
        with suppress(ValueError):  # off the main thread
            self._old_handler = signal.signal(signal.SIGINT, self._on_interrupt)
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()
        if self._old_handler is not None:
            signal.signal(signal.SIGINT, self._old_handler)

    def _on_interrupt(self, _signal: int, _frame: FrameType | None) -> None:
        # A second Ctrl-C gets through even a write that a stalled reader has blocked.
        if self._writing_depth and not self._is_interrupted:
            self._is_interrupted = True
        else:
            raise KeyboardInterrupt

    def expect(self, estimate_total: Callable[[], int | None]) -> None:
        """Show a progress bar for about so many puzzles, if a person is watching a long run."""
        self.estimate_total = estimate_total if sys.stderr.isatty() else None

    def note_stop(self, stop: BaseException) -> str:
        """Set the exit status for Ctrl-C or a lost worker, and say which it was."""
        is_interrupt = isinstance(stop, KeyboardInterrupt)
        self.status = max(self.status, INTERRUPTED if is_interrupt else UNANSWERED)
        return "interrupted" if is_interrupt else "a worker process died"

    def write(self, text: str) -> None:
        self.finish(text, 0, 0)

    def hold(self, text: str, status: int) -> None:
        self.status = max(self.status, status)
        self._held.append(text)
        if len(self._held) >= _MOST_HELD or not self.may_hold:
            self.write("")

    def warn(self, text: str) -> None:
        if self._bar is not None:
            self._bar.clear()
        with suppress(OSError):  # with no way to warn, the results and the exit status remain
            print(text, file=sys.stderr, flush=True)

    @contextmanager
    def uninterrupted(self) -> Iterator[None]:
        """Hold a first Ctrl-C until the end of the block."""
        self._writing_depth += 1
        try:
            yield
        finally:
            self._writing_depth -= 1
        if self._is_interrupted and not self._writing_depth:
            self._is_interrupted = False
            raise KeyboardInterrupt

    def finish(self, text: str, status: int, puzzles: int = 1) -> None:
        with self.uninterrupted():
            if self._bar is not None and sys.stdout.isatty():
                self._bar.clear()
            held, self._held = self._held, []
            puzzles += len(held)
            _write_whole("".join([*held, text]))
            self.status = max(self.status, status)
            self.done += puzzles
        if self.estimate_total is not None and puzzles:
            self._show_progress(self.estimate_total)

    def _show_progress(self, estimate_total: Callable[[], int | None]) -> None:
        if self._bar is not None:
            self._bar.update(self.done - self._bar.n)
        elif perf_counter() - self._started > _SECONDS_BEFORE_PROGRESS:
            from tqdm import tqdm

            tqdm.monitor_interval = 0  # no thread, as workers may yet be forked
            total = estimate_total()
            self._bar = tqdm(total=total, initial=self.done, unit=" puzzles", leave=False)
