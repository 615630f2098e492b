"""Files that are read whole, within the limit on a puzzle's text."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from puzzle_dsl.base import limits
from puzzle_dsl.dsl.fault import Fault
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.formats.common.signs import has_content
from puzzle_dsl.model.place import Place


def whole(lines: Iterable[str]) -> str:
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
        raise Fault(
            f"this is not valid JSON: {cause}", Place(None, error.lineno, error.colno)
        ) from None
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
    """A puzzle a line, after any title. Past the first, a damaged line is not taken for a title."""
    is_past_title = False
    for number, line in enumerate(lines, 1):
        is_past_title = is_past_title or sign.match(line) is not None
        if is_past_title and line.strip(' \t,;"') and has_content(line):
            yield number, line
