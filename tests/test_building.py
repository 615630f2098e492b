import importlib.util
from pathlib import Path

SPEC = importlib.util.spec_from_file_location(
    "rewrites", Path(__file__).parents[1] / "building" / "rewrites.py"
)
rewrites = importlib.util.module_from_spec(SPEC)
SPEC.loader.exec_module(rewrites)


def test_a_rewrite_that_matches_nothing_is_named():
    rewriter = rewrites.Rewriter()
    text = rewriter.rewritten("r = CPyDef_bits___count_bits(x);", *rewrites.REWRITES)
    assert text == "r = count_bits(x);"
    assert set(rewriter.unmatched()) == set(rewrites.REWRITES) - {"bit functions"}
