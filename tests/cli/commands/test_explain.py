"""`explain`."""

from xml.etree import ElementTree

import pytest
from shortcuts import (
    ROOT,
    json_lines,
    run,
)


@pytest.mark.parametrize("name", ["killer", "slitherlink", "nurikabe"])
def test_a_walk_through_has_a_picture_and_the_words_of_each_step(name, tmp_path):
    (report,) = json_lines(
        run("explain", ROOT / "examples" / f"{name}.puz", "--json", "--svg", tmp_path / "w.svg")
    )
    root = ElementTree.parse(tmp_path / "w.svg").getroot()
    words = "".join("".join(each.text.split()) for each in root.findall("{*}text"))
    assert len(root.findall("{*}svg")) == len(report["steps"])
    assert all("".join(step["text"].split()) in words for step in report["steps"])
