from puzzle_dsl.drawing.svg.page import on_a4

__all__ = ["on_a4"]
