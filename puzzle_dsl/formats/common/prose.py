"""Rules that an imported puzzle states only in prose, which no reader can apply."""

from __future__ import annotations

import re
from collections.abc import Iterable

from puzzle_dsl.dsl.rule_sets import library_name, library_text
from puzzle_dsl.formats.common.rule_topics import (
    CLAIMS,
    PLAINER,
    PLAINLY_RULES,
    TELLING,
    TOPICS,
    Topic,
)

_BETWEEN_SENTENCES = re.compile(
    r"(?<=[.!?;])(?<!\b[ie]\.)(?<![ie]\.[eg]\.)(?<![ie]\. [eg]\.)\s+|\n"
)
_VARIANT = re.compile(
    r"(?i)\b(anti-? ?(knight|king)|(knight|king)'?s?.move|killer|jigsaw|windoku|hyper-? ?sudoku"
    r"|sudoku[- ]?x|x-sudoku|diagonal(?!(ly)? symm)|non-?consecutive|futoshiki|kenken|kakuro"
    r"|hitori|binairo|takuzu|str8ts|kropki|thermo)"
)
_SPEAKS_OF_A_RULE = re.compile(
    r"(?i)\b(digits?|numbers?|cells?|values?|must|cannot|may not|sums?|differ\w*|equal"
    r"|constraint|rules?)\b"
)
# What needs no rule beyond those of a Sudoku.
_ORDINARY = re.compile(
    r"(?i)\b(normal|standard|classic|regular|usual|irregular|jigsaw)\b"
    r"[\w ]{0,24}\b(rules?|sudoku)\b"
    r"|\brows?\b.*\bcolumns?\b.*\b(box|boxes|regions?)\b|\bfog|\bdigits are (already )?given"
)
_LONGEST_SENTENCE = 600  # some patterns take time with the square of it
_GOES_ON = re.compile(r"(?i)\W*(they|these|those|it|or|each with)\b")  # about the last one's topic
_EXAMPLE = re.compile(
    r"(?i)\((e\. ?g|for (example|instance))[^)]*\)?|^\W*(e\. ?g|for (example|instance))\b.*"
)


def quoted_sentence(sentence: str) -> str:
    sentence = " ".join(sentence.split())
    return f'"{sentence[:70].strip()}..."' if len(sentence) > 70 else f'"{sentence}"'


def variant_in_titles(titles: Iterable[str]) -> str:
    """A warning, if the text round a plain Sudoku names another kind of puzzle."""
    for title in titles:
        if found := _VARIANT.search(title):
            reading = "this is read as a plain Sudoku; --rules names other rules"
            return f"the text says '{found[0]}', but {reading}"
    return ""


def _library_sentences(applied: str) -> list[re.Pattern[str]]:
    """Patterns for the sentences in which the library states these rules, as our URLs do."""
    names = [name for token in re.findall(r"[\w-]+", applied) if (name := library_name(token))]
    if "jigsaw" in names:
        names.append("sudoku")  # boxes of another shape are read as a jigsaw's regions
    sentences: list[str] = []
    for name in (names := list(dict.fromkeys(names))):
        text = library_text(name)
        used = [library_name(each) or name for each in re.findall(r"(?m)^use ([\w-]+)", text)]
        names += [each for each in used if each not in names]
        for said in re.findall(r'\brules "(.*)"', text):
            sentences += _BETWEEN_SENTENCES.split(said)
    fixed_parts = [re.split(r"\{.*?\}", sentence) for sentence in sentences]
    return [re.compile(".{1,40}".join(map(re.escape, parts))) for parts in fixed_parts]


def _says(pattern: str, sentence: str) -> bool:
    return re.search(pattern, sentence, re.IGNORECASE) is not None


def _goes_beyond(sentence: str, named: list[Topic], applied: str) -> bool:
    """Whether a sentence claims more than the applied rules that it names do."""
    if any(_says(term, sentence) and not re.search(by, applied) for term, by in TELLING.items()):
        return True
    said = _EXAMPLE.sub("", sentence)
    for phrase, plainer in PLAINER.items():
        said = re.sub(phrase, plainer, said, flags=re.IGNORECASE)
    claims = {name for name, pattern in CLAIMS.items() if _says(pattern, said)}
    met = {claim for topic in named for claim in topic.claims.split(", ")}
    if _ORDINARY.search(said):
        kinds = {found[0].lower() for found in _VARIANT.finditer(said)} - {"jigsaw"}
        met |= {"sameness", "house", "neighbours"} if _says("fog", said) else {"sameness", "house"}
        return bool((kinds and not named) or claims - met)
    if named:
        return bool(claims - met)
    is_only_permission = said != sentence and not claims
    is_rule = _SPEAKS_OF_A_RULE.search(said) or _VARIANT.search(said) or claims & PLAINLY_RULES
    return bool(is_rule) and not is_only_permission


def unapplied_rule(prose: str, applied: str) -> str:
    """A warning, if a sentence states more than the `applied` statements do."""
    topics = [topic for topic in TOPICS if re.search(topic.applied_by, applied)]
    stated = _library_sentences(applied)
    named: list[Topic] = []
    for sentence in filter(None, _BETWEEN_SENTENCES.split(prose)):
        start, earlier = sentence[:_LONGEST_SENTENCE], named if _GOES_ON.match(sentence) else []
        named = [topic for topic in topics if _says(topic.named_by, start)] or earlier
        is_ours = any(own.fullmatch(sentence) for own in stated)
        if not is_ours and _goes_beyond(start, named, applied):
            return (
                "the puzzle's prose may state a rule that is not applied: "
                f"{quoted_sentence(sentence)}"
            )
    return ""
