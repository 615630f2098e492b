"""Rules that an imported puzzle states only in words, which no reader can apply."""

from __future__ import annotations

import re
from collections.abc import Iterable

from puzzle_dsl.dsl.rule_sets import library_name, library_text

_BETWEEN_SENTENCES = re.compile(r"(?<=[.!?;])\s+|\n")
_VARIANT = re.compile(
    r"(?i)\b(anti-? ?(knight|king)|(knight|king)'?s?.move|killer|jigsaw|windoku|hyper-? ?sudoku"
    r"|sudoku[- ]?x|x-sudoku|diagonal(?!(ly)? symm)|non-?consecutive|futoshiki|kenken|kakuro"
    r"|hitori|binairo|takuzu|str8ts|kropki|thermo)"
)
_SPEAKS_OF_A_RULE = re.compile(
    r"(?i)\b(digits?|numbers?|cells?|values?|must|cannot|may not|sums?|differ\w*|equal"
    r"|constraint|rules?)\b"
)
_ORDINARY = re.compile(
    r"(?i)\b(normal|standard|classic|regular|usual|irregular|jigsaw)\b[\w ]{0,24}\brules?\b"
    r"|\brows?\b.*\bcolumns?\b.*\b(box|boxes|regions?)\b|\bfog"
)
# The words that speak of a rule, by the rule set or the statement that applies it.
_WORDS = {
    "anti-knight": "knight",
    "anti-king": r"\bking|touch",
    "disjoint": "disjoint|same (relative )?(position|cell|place)",
    "diagonals": "diagonal",
    "non-consecutive|kropki": "consecutive",
    "kropki|abs\\(|\\* r": "kropki|dot|ratio|(white|black) circle",
    "xv": r"(?-i:\b[XV]s?\b|\bXV\b)",
    "cages|distinct": "cage|killer|region|shaded|grey|gray",
    "little-killer": "outside|diagonal|little killer",
    "sandwich|x-sum|skyscrapers": "outside|sandwich|x-sum|skyscraper|building",
    "thermometer": "thermo|bulb",
    "arrow": "arrow|circle|pill",
    "palindrome|renban|whispers|between|entropic|zipper|region-sum|modular|nabner|lockout": "line",
    "palindrome": "palindrom",
    "renban": "renban",
    "whispers": "whisper",
    "quadruple": "quadruple|circle",
    "odd-even|% 2": r"\bodd\b|\beven\b|parity",
    "min-max": "minim|maxim|greater|less|larger|smaller|fortress",
    "clone": "clone|shaded|grey|gray",
    "indexer": "index|column",
}
# These name one rule, so it must be there whatever else the sentence says.
_TELLING = ("knight", r"\bking|touch", "palindrom", "renban", "whisper", "thermo|bulb")


def quoted_sentence(sentence: str) -> str:
    sentence = " ".join(sentence.split())
    return f'"{sentence[:70].strip()}{"..." * (len(sentence) > 70)}"'


def variant_in_titles(titles: Iterable[str]) -> str:
    """A warning, if the words round a plain Sudoku name another kind of puzzle."""
    for title in titles:
        if found := _VARIANT.search(title):
            reading = "this is read as a plain Sudoku; --rules names other rules"
            return f"the text says '{found[0]}', but {reading}"
    return ""


def _library_sentences(applied: str) -> list[re.Pattern[str]]:
    """Those in which the library states the applied rules, as our own links have them."""
    names = [name for word in re.findall(r"[\w-]+", applied) if (name := library_name(word))]
    sentences: list[str] = []
    for name in (names := list(dict.fromkeys(names))):
        text = library_text(name)
        used = [library_name(word) or name for word in re.findall(r"(?m)^use ([\w-]+)", text)]
        names += [each for each in used if each not in names]
        sentences += [
            s
            for said in re.findall(r'\brules "(.*)"', text)
            for s in _BETWEEN_SENTENCES.split(said)
        ]
    return [
        re.compile(".{1,40}".join(map(re.escape, re.split(r"\{.*?\}", each)))) for each in sentences
    ]


def unapplied_rule(prose: str, applied: str) -> str:
    """A warning, if a sentence speaks of no rule that is among the `applied` statements."""
    known = [words for rules, words in _WORDS.items() if re.search(rules, applied)]
    missing = [words.partition("|")[0] for words in _TELLING if words not in known]
    stated = _library_sentences(applied)
    for sentence in _BETWEEN_SENTENCES.split(prose):
        if any(own.fullmatch(sentence) for own in stated):
            continue
        names_another = any(re.search(words, sentence, re.IGNORECASE) for words in missing)
        is_covered = any(re.search(words, sentence, re.IGNORECASE) for words in known)
        is_plain = _ORDINARY.search(sentence) and not _VARIANT.search(sentence.replace("igsaw", ""))
        is_rule = _SPEAKS_OF_A_RULE.search(sentence) or _VARIANT.search(sentence)
        if names_another or (is_rule and not is_covered and not is_plain):
            return (
                "the puzzle's prose may state a rule that is not applied: "
                f"{quoted_sentence(sentence)}"
            )
    return ""
