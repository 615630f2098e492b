from pygments.lexers import get_lexer_for_filename
from pygments.token import Comment, Error, Keyword, Name, Number
from shortcuts import EXAMPLES


def test_pygments_finds_the_lexer():
    lexer = get_lexer_for_filename("any.puz")
    tokens = list(lexer.get_tokens("board:\n    # 1 v  # why\nfor r in rows: low(r)  # so\n"))
    for token in [(Name.Label, "board"), (Number.Integer, "1"), (Keyword, "for")]:
        assert token in tokens
    assert (Name.Builtin, "rows") in tokens
    assert [text for kind, text in tokens if kind in Comment] == ["# why", "# so"]
    for path in EXAMPLES:
        tokens = list(lexer.get_tokens(path.read_text()))
        assert "".join(text for _, text in tokens) == path.read_text()
        assert Error not in {kind for kind, _ in tokens}
