"""Regular expressions that are compiled when first used, since most runs need few of them."""

from __future__ import annotations

import re
from typing import Any, cast


class _Lazy:
    def __init__(self, source: str) -> None:
        self.pattern = source

    def __getattr__(self, name: str) -> Any:
        setattr(self, name, method := getattr(re.compile(self.pattern), name))
        return method


def pattern(source: str) -> re.Pattern[str]:
    return cast("re.Pattern[str]", _Lazy(source))
