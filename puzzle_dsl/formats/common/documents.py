"""What readers share: cutting a file into puzzles, parsing JSON and checking its data."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from puzzle_dsl.base import limits
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.formats.common.signs import has_content
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.place import Place


def whole(lines: Iterable[str]) -> str:
    """The lines as one text, which must be within the limit on a puzzle's text."""
    kept, length = [], 0
    for line in lines:
        kept.append(line)
        length += len(line) + 1
        if length > limits.FILE_BYTES:
            raise Fault(f"this is longer than the limit of {limits.FILE_BYTES:,} characters")
    return "\n".join(kept)


def parse_json(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        cause = error.msg[0].lower() + error.msg[1:].removesuffix(" at")
        place = Place(None, error.lineno, error.colno)
        raise Fault(f"this is not valid JSON: {cause}", place) from None
    except ValueError:
        raise Fault(f"a number here is past the limit of {limits.NUMBER:,}") from None
    except RecursionError:
        raise Fault("this JSON is nested too deep") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if found.setdefault(key, value) is not value and found[key] != value:
            raise Fault(f"this JSON has the key {json.dumps(key[:40])} twice, so one would be lost")
    return found


def lines_from_first(sign: re.Pattern[str], lines: Iterable[str]) -> Iterator[Part]:
    """Yield each line from the first that has the sign. So a damaged one passes for no title."""
    is_past_title = False
    for number, line in enumerate(lines, 1):
        is_past_title = is_past_title or sign.match(line) is not None
        if is_past_title and line.strip(' \t,;"') and has_content(line):
            yield number, line


@contextmanager
def well_formed(what: str) -> Iterator[None]:
    """Turn the errors of data with an unexpected shape into a fault that names `what`."""
    try:
        yield
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError):
        raise Fault(f"{what} is damaged, or in a form that is not known here") from None


def whole_number(value: object, least: int = -limits.NUMBER, most: int = limits.NUMBER) -> int:
    if type(value) is not int or not least <= value <= most:
        raise ValueError
    return value


def text_of(value: object) -> str:
    if isinstance(value, list):
        return "\n".join(each for each in value if isinstance(each, str))
    return str(value) if isinstance(value, (str, int, float)) else ""


def check_sides(height: int, width: int) -> None:
    if not 1 <= min(height, width) <= max(height, width) <= limits.GRID_SIDE:
        raise Fault(f"this is {height} by {width}, but the limit is 1 to {limits.GRID_SIDE} a side")


def json_in_url(text: str, parse: Callable[[str], Any] = parse_json) -> Any:
    try:
        return parse(text)
    except Fault as fault:
        raise Fault(fault.message) from None  # its place is not one in the file


def urls_or_json(sign: re.Pattern[str], lines: Iterable[str]) -> Iterator[Part]:
    """Yield a URL or an object from each line after any title, or one object on many lines."""
    numbered = enumerate(lines, 1)
    is_past_title = False
    for number, line in numbered:
        text = line.strip(' \t,;"')
        is_past_title = is_past_title or "://" in text or sign.search(text) is not None
        if text.startswith("{") and text.endswith("}") and text.count("{") == text.count("}"):
            is_past_title = True
            yield number, line
        elif text.startswith("{"):
            yield number, whole([line, whole(rest for _, rest in numbered)])
        elif is_past_title and text and not text.startswith("#"):
            yield number, text
