"""A PNG and a PDF show what Chromium shows of the same SVG."""

import shutil
import subprocess
from io import BytesIO

import numpy
import pytest
from PIL import Image
from shortcuts import EXAMPLES, model_of, sampled

import puzzle_dsl
from puzzle_dsl.drawing.svg.canvas import as_text
from puzzle_dsl.drawing.svg.pdf import to_pdf, to_png
from puzzle_dsl.drawing.svg.picture import SvgPicture

FIGURES = """use latin
size 4
draw("ring", r1c1) and draw("ring", [r1c3, r1c4]) and draw("ring", [r2c1, r2c3], "red")
draw("line", [r3c1], "purple") and draw("arrow", [r3c2, r4c3]) and draw("disc", r3c4, "red")
draw("square", r4c1, "green") and draw("cage", [r4c4], "7") and draw("note", [r3c3, r3c4], "1")
"""
DRAWN = [
    path for path in EXAMPLES if ":\n " in path.read_text() and "\nvar " not in path.read_text()
]
REACH, CONTRAST = 3, 55  # in pixels and in levels of grey: renderers place and smooth lines unlike


def grey(png, size=None):
    image = Image.open(BytesIO(png)).convert("L")
    return numpy.asarray(image.resize(size or image.size), int)


def unmatched(one, other):
    """How many pixels of one are darker or lighter than all that are near in the other."""
    low = high = other
    for axis in (0, 1):
        low = numpy.min([numpy.roll(low, by, axis) for by in range(-REACH, REACH + 1)], 0)
        high = numpy.max([numpy.roll(high, by, axis) for by in range(-REACH, REACH + 1)], 0)
    return int(((one < low - CONTRAST) | (one > high + CONTRAST)).sum())


@pytest.fixture(scope="module")
def screenshot(browser):
    page = browser.new_page(device_scale_factor=2, viewport={"width": 1100, "height": 1100})

    def of(picture):
        svg = as_text(picture).replace("Helvetica, Arial", "DejaVu Sans")
        page.set_content(f'<body style="margin: 0">{svg}')
        sides = {side: float(picture.get(side)) for side in ("width", "height")}
        return page.screenshot(clip={"x": 0, "y": 0, **sides})

    yield of
    page.context.close()


def differences(png, wanted):
    ours = grey(png)
    theirs = grey(wanted, ours.shape[::-1])
    return unmatched(ours, theirs) + unmatched(theirs, ours)


def test_every_figure_is_in_a_png(screenshot):
    picture = SvgPicture(model_of(FIGURES), None).root
    assert differences(to_png(picture), screenshot(picture)) < 100


@pytest.mark.skipif(not shutil.which("pdftoppm"), reason="Poppler is not installed")
def test_every_figure_is_in_a_pdf(screenshot):
    picture = SvgPicture(model_of(FIGURES), None).root
    command = ["pdftoppm", "-png", "-r", "203.2"]  # 80 pixels a cell
    png = subprocess.run(command, input=to_pdf([picture]), capture_output=True, check=True).stdout
    assert differences(png, screenshot(picture)) < 100


@pytest.mark.parametrize("path", sampled(DRAWN, 21), ids=lambda path: path.stem)
def test_an_example_s_answer_as_a_png(screenshot, path):
    model = model_of(path.read_text())
    picture = SvgPicture(model, model.values_of(puzzle_dsl.load(path).solve().solution)).root
    assert differences(to_png(picture), screenshot(picture)) < 100
