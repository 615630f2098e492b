"""A Pygments lexer for .puz. Pygments finds it by its entry point."""

from __future__ import annotations

from typing import Any, ClassVar

from pygments.lexer import RegexLexer, bygroups, default, words
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Text

from puzzle_dsl.dsl.names import BUILT_INS, KEYWORDS


class PuzLexer(RegexLexer):
    name = "puzzle-dsl"
    aliases = ("puz",)
    filenames = ("*.puz",)

    tokens: ClassVar[dict[str, list[Any]]] = {
        "root": [
            (
                r"^(?!else\b)([\w-]+)([ \t]*:)([ \t]*)(#.*)?$",
                bygroups(Name.Label, Punctuation, Text.Whitespace, Comment.Single),  # type: ignore[no-untyped-call]
                "picture",
            ),
            (r"\n|[^\S\n]+", Text.Whitespace),
            (r"#.*", Comment.Single),
            (r"""["“”„][^"“”\n]*["“”]|['‘’][^'‘’\n]*['‘’]""", String),
            (words(KEYWORDS, suffix=r"\b"), Keyword),
            (words(BUILT_INS, suffix=r"\b"), Name.Builtin),
            (r"[^\W\d]\w*(?=\()", Name.Function),
            (r"[^\W\d]\w*", Name),
            (r"\d+", Number.Integer),
            (r"[()\[\]{},:]", Punctuation),
            (r".", Operator),
        ],
        "picture": [
            (r"\n|[ \t]+", Text.Whitespace),
            (r"^#.*|# *[^\W\d_]{2}.*", Comment.Single),
            (r"(?!^)\d+", Number.Integer),
            (r"(?!^)[^\W\d_]\w*", Name),
            (r"(?!^).", Punctuation),
            default("#pop"),
        ],
    }
