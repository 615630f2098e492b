"""The phrases in which setters state rules: what a sentence is about, and what it claims."""

from __future__ import annotations

from typing import NamedTuple

_MORE_OR_LESS = "(greater|larger|bigger|higher|smaller|less|lower)"
# Phrases that would pass for another claim than the one that they make.
PLAINER = {
    r"\b(may|can) repeat (with)?in (a |the |these )?cages?": "repetitions in cages",
    r"\b(may|can|could) (also )?(repeat|be repeated|contain repeat|cross)[^.;]*"
    r"|repeats are allowed|not necessarily (consecutive\w*|in (\w+ )?order)"
    r"|\bno negative constraints?( appl\w+)?": "",
    rf"\b(differ.*?) (or {_MORE_OR_LESS}|{_MORE_OR_LESS} than)\b": r"\1",
    r"\b((sum|total|difference) .*?)\b(is|be) (the same \w+|(?=[0-9]))": r"\1",
    rf"\b(one|1) {_MORE_OR_LESS} than": "consecutive",
    r"(multiplied by|factor of) (2|two)\b": "double",
    r"(equally far|equidistant|same distance)\b.*?\b(the same|equal|identical)\b": "mirrored",
}
# What a sentence may say of digits.
CLAIMS = {
    "sum": r"\bsum(s|med|ming)?\b|\badd(s|ed|ing)?\b|\btotals?\b",
    "equal sums": r"\b(same|equal|different|identical|unique|distinct) (sum|total)"
    r"|\bshare a (sum|total)",
    "sameness": r"\brepeat|\b(distinct|unique|identical|once)\b|\bdifferent (digit|number|value)"
    r"|\b(same|equal) (digit|number|value)|\b(be|are) (all )?(different|equal|the same)\b"
    r"|\bdiffers?\b(?!.*\bby\b)",
    "order": r"increas|decreas|\bris(e|es|ing)\b|ascend|descend"
    rf"|\b{_MORE_OR_LESS}\b",
    "extreme": r"\b(greatest|largest|biggest|highest|smallest|lowest|m(in|ax)imum)\b(?! diff)",
    "parity": r"\bodds?\b|\bevens?\b(?! (if|at|though|when|diagonally|my|more|so)\b)|parity",
    "consecutive": r"conse[cq]utive",
    "difference": r"\bdifferences?\b|\bdiffers?\b.*\bby\b|(creases?|rises?) by\b|equal steps",
    "ratio": r"\b(doubled?|twice|half|ratio)\b(?! arrow)",
    "product": r"product|multipl(y|i|es?\b(?! (regions|boxes|cages|lines|arrows|times)))"
    r"|\bfactors?\b|divisi|\bdivides?\b(?! (the|each|a|it)\b)",
    "remainder": r"\bmod(ulo)?\b|remainder|residue",
    "count": r"\bcount(s|ed)?\b|how many|\bthe number of\b|\blength of\b",
    "corner": r"\bcorners?\b",
    "repeats": "repetitions in cages",
    "bands": r"\blow\b|\bhigh\b",
    "house": r"\b(rows?|columns?|box|boxes)\b",
    "neighbours": r"adjacent|neighbou?r|next to|\btouch|orthogonal",
    "one digit": r"\b(an?|no|every|each|the digit|contains?|holds?|is|be) [0-9]\b"
    r"(?! ?[-:x]| (to|digit|cell))",
    "all shown": r"^(?!.*\b(not|necessarily)\b).*\b(all|every)\b.*\b(is|are|been) "
    r"(given|shown|marked)\b(?! (in the (top|corner)|by|as|with)\b)"
    r"|^(?!.*\bnot\b).*negative constraint|\b(no|without( an?)?) (\w+ )?(dot|[xv])\b"
    r"|\bnot (separated|joined|connected) by",
    "other": r"\bprimes?\b|square numbers?|perfect square|fibonacci|average|\bmean of"
    r"|doubler|negat(or|ed)|bishop|queen|taxicab|\bchaos\b|\boff by\b|decreas\w* from \w+ bulb"
    r"|\b(liars?|lying|false|wrogn|except|unless)\b|alternat|symmetr|\b(snake|loop)\b"
    r"|(?<!e\.g\. )(?<!if )\br[0-9]+c[0-9]+\b",
}
# These are about digits even where the sentence does not say so.
PLAINLY_RULES = {"parity", "consecutive", "product", "remainder", "equal sums"}


class Topic(NamedTuple):
    applied_by: str  # a pattern for the rule sets and statements that apply the rule
    named_by: str  # and one for the phrases that show a sentence to be about it
    claims: str  # those that the rule makes, with commas between


_LINE = r"\blines?\b"
_DOT = r"kropki|^\W*(white|black) ?[=:]|\bdots?\b|(white|black) circle"
_ALL_DOTS = "kropki(?!.negative=false)|dotted_"
_XV = r"(?-i:\b[XV]'?s?\b(?!-)|\bXV\b)|\bxv\b"
_SHADED = r"shaded|\bgr[ae]y\b"
_OUTSIDE = r"outside"
_DIFFER = "sameness, house, neighbours"
TOPICS = (
    Topic("anti-knight", "knight", _DIFFER),
    Topic("anti-king", r"\bking|touch|diagonally", _DIFFER),
    Topic("disjoint", r"disjoint|same (\w+ )?(position|cell|place)", _DIFFER),
    Topic("diagonal", r"diagonals?\b", "sameness, house, corner"),
    Topic(f"non-consecutive|{_ALL_DOTS}", "conse[cq]utive", "consecutive, difference, neighbours"),
    Topic(r"kropki|abs\(|\* r", f"{_DOT}|ratio", "consecutive, difference, ratio, neighbours"),
    Topic(_ALL_DOTS, _DOT, "all shown"),
    Topic(r"xv|\+ r", _XV, "sum, neighbours"),
    Topic("xv(?!.negative=false)|dotted_", _XV, "all shown"),
    Topic("cages|killer|sum\\(r", r"cage|killer", "sum, sameness, corner"),
    Topic(r"sum\(r", "cage", "repeats"),
    Topic("cages|distinct|jigsaw", f"cage|region|{_SHADED}", "sameness, house"),
    Topic("little-killer", f"{_OUTSIDE}|diagonal|little killer|arrow", "sum, sameness"),
    Topic("sandwich", f"{_OUTSIDE}|sandwich", "sum, house, extreme, one digit"),
    Topic("x-sum", f"{_OUTSIDE}|x-sum", "sum, house, count, neighbours"),
    Topic("skyscrapers", f"{_OUTSIDE}|skyscraper|building", "count, house, order"),
    Topic("numbered-rooms", f"{_OUTSIDE}|numbered room", "house, count"),
    Topic("futoshiki", r"inequalit|\bsigns?\b", "order, neighbours"),
    Topic("thermometer", "thermo|bulb", "order, extreme"),
    Topic("slow_thermo", "thermo|bulb", "sameness"),
    Topic("arrow", r"arrow|circle|\bpill", "sum"),
    Topic("double_arrow", f"double arrow|{_LINE}", "sum, equal sums"),
    Topic("palindrome", f"palindrom|{_LINE}", ""),
    Topic("renban", f"renban|{_LINE}", "consecutive, sameness"),
    Topic("whispers", f"whisper|{_LINE}", "difference, neighbours, consecutive"),
    Topic("between", f"between line|circle|{_LINE}", "order, extreme"),
    Topic("lockout", f"lockout|diamond|{_LINE}", "order, difference, sameness"),
    Topic("entropic", f"entrop|{_LINE}", "bands, neighbours, consecutive"),
    Topic("modular", f"modular|{_LINE}", "remainder, product, neighbours, consecutive"),
    Topic(r"modular_by\(2", _LINE, "parity"),
    Topic("zipper", f"zipper|{_LINE}", "sum, equal sums"),
    Topic("region-sum", f"region sum|{_LINE}", "sum, equal sums, house"),
    Topic("nabner", f"nabner|{_LINE}", "consecutive, sameness"),
    Topic("quadruple", r"\bquad|circle", "sameness, neighbours, ratio, corner"),
    Topic("counting-circles", "circle", "count"),
    Topic("odd-even|% 2", rf"(^|,)\W*(odd|even)|circle|\bdiscs?\b|square|{_SHADED}", "parity"),
    Topic("min-max", f"minim|maxim|fortress|arrow|{_SHADED}", "order, extreme, neighbours"),
    Topic("clone", f"clone|{_SHADED}", "sameness"),
    Topic("indexer", r"index|1-?5-?9|column|\b(red|blue|green)\b", "house, one digit, count"),
)  # fmt: skip
# Each of these names one rule, so that rule must be there whatever else the sentence says.
TELLING = {
    "knight": "anti-knight",
    r"\bking": "anti-king",
    "disjoint": r"disjoint|distinct\(r",
    "palindrom": "palindrome",
    "renban": "renban",
    "whisper": "whispers",
    "thermo": "thermometer",
    "sandwich": "sandwich",
    "x-sum": "x-sum",
    "skyscraper": "skyscrapers",
    "zipper": "zipper",
    "nabner": "nabner",
    "lockout": "lockout",
    "entrop": r"entropic| in \{",
    r"\bcages?\b": r"cages|killer|clone|distinct\(r|sum\(r",
    r"\barrows?\b": "arrow|little-killer|min-max",
}
