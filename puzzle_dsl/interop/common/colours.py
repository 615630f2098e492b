"""The colours in a site's drawing, as a solver would name them and tell them apart."""

from __future__ import annotations

import colorsys
import re
from math import dist

from puzzle_dsl.interop.common.drawn_lists import PLAIN, Look

_HUES = {
    15: "red",
    45: "orange",
    70: "yellow",
    165: "green",
    255: "blue",
    325: "purple",
    345: "pink",
}
_NAMES = (*_HUES.values(), "black", "white", "grey")
_ONE_TONE = 0.2  # the distance in red, green and blue within which two colours pass for one
_MOST_TONES = 100


def _on_paper(css: object) -> list[float] | str:
    """Return the red, green and blue that show on white; or else a name, or "" if none shows."""
    text = str(css or "").lower().removeprefix("#")
    if text.startswith("rgb"):
        text = "".join(f"{min(int(n), 255):02x}" for n in re.findall("[0-9]{1,3}", text)[:3])
    if not re.fullmatch("[0-9a-f]{3,4}|([0-9a-f]{2}){3,4}", text):
        return "" if text in ("none", "transparent") else text
    text = "".join(digit * 2 for digit in text) if len(text) < 6 else text
    *parts, opacity = [byte / 255 for byte in bytes.fromhex(f"{text}ff"[:8])]
    return [1 - opacity * (1 - each) for each in parts] if opacity else ""


def colour_name(css: object) -> str:
    """Name a colour such as #f80, with or without its opacity; "" if it is none, or transparent."""
    seen = _on_paper(css)
    if isinstance(seen, str):
        return seen and next((name for name in _NAMES if name in seen), "grey")
    hue, lightness, saturation = colorsys.rgb_to_hls(*seen)
    if saturation >= 0.2 and 0.1 < lightness < 0.98:
        return next((name for limit, name in _HUES.items() if 360 * hue < limit), "red")
    if lightness > 0.96:
        return "white"
    return "black" if lightness < 0.2 else "grey"


def ink_look(css: object) -> Look:
    """Return the look of a text or of an outline, which is plain if it is black."""
    colour = colour_name(css)
    return PLAIN if colour in ("", "black") else Look(colour)


class Tones:
    """Tells a light green from a dark one, but not two that only a machine could."""

    def __init__(self) -> None:
        self._known: list[list[float]] = []

    def of(self, css: object) -> str:
        seen = _on_paper(css)
        if isinstance(seen, str):
            return seen
        alike = next((each for each in self._known if dist(each, seen) < _ONE_TONE), None)
        if alike is None and len(self._known) < _MOST_TONES:
            self._known.append(seen)
        return str(alike or seen)
