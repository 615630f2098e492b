import pytest

import puzzle_dsl


@pytest.fixture
def generated_from(tmp_path):
    """Generates a puzzle from the texts of some files of rules."""

    def generate(*rules, size=4):
        for at, text in enumerate(rules):
            (tmp_path / f"{at}.puz").write_text(text)
        names = ",".join(str(tmp_path / f"{at}.puz") for at in range(len(rules)))
        return next(puzzle_dsl.generate(names, size, seed=1))

    return generate
